import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { messageOf } from '../../trace/source/failure.ts';
import { TOKEN_PARAMETER } from '../../trace/wire/live-messages.ts';
import { listenOnLoopback, namesLoopback } from '../loopback.ts';

export interface Route {
  readonly method: 'GET' | 'POST';
  answer(request: { query: URLSearchParams; body: string }, response: ServerResponse): void | Promise<void>;
}

export interface LiveServer {
  /** With the token. */
  readonly url: string;
  close(): void;
}

/** A request that is not served, and why. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const MAX_BODY_LENGTH = 1_000_000;

const HEADERS = new Map([
  ['content-type', 'text/plain; charset=utf-8'],
  ['cache-control', 'no-store'],
  // The token is in the page's address.
  ['referrer-policy', 'no-referrer'],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'DENY'],
  ['cross-origin-resource-policy', 'same-origin'],
]);

function isToken(given: string | null, token: string): boolean {
  const [actual, expected] = [Buffer.from(given ?? ''), Buffer.from(token)];
  return actual.length === expected.length && timingSafeEqual(actual, expected);
}

/** Returns the request's URL, if the request may be served at all. */
function admit(request: IncomingMessage, token: string): URL {
  const { host, origin } = request.headers;
  if (!namesLoopback(request))
    throw new Refusal(403, 'The viewer is served to 127.0.0.1 and localhost only.');
  const ownOrigin = `http://${host}`;
  if (origin !== undefined && origin !== ownOrigin) throw new Refusal(403, 'Another site may not ask this.');
  const address = ownOrigin + request.url;
  if (!request.url?.startsWith('/') || !URL.canParse(address)) throw new Refusal(400, 'That is not a path.');
  const url = new URL(address);
  if (!isToken(url.searchParams.get(TOKEN_PARAMETER), token))
    throw new Refusal(
      403,
      'The token is missing or wrong. Open the whole address that pubscope run printed.',
    );
  return url;
}

async function bodyOf(request: IncomingMessage): Promise<string> {
  let body = '';
  for await (const chunk of request.setEncoding('utf8').iterator({ destroyOnReturn: false })) {
    body += String(chunk);
    if (body.length > MAX_BODY_LENGTH) throw new Refusal(413, 'The request is too large.');
  }
  return body;
}

/** Serves `routes`, by their paths, to whoever has the token. No route is reached but through `admit`. */
export async function startLiveServer(port: number, routes: ReadonlyMap<string, Route>): Promise<LiveServer> {
  const token = randomBytes(24).toString('hex');

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(HEADERS);
    const { pathname, searchParams } = admit(request, token);
    const route = routes.get(pathname);
    if (!route) throw new Refusal(404, 'There is nothing here.');
    if (request.method !== route.method) {
      response.setHeader('allow', route.method);
      throw new Refusal(405, `Only ${route.method} is allowed here.`);
    }
    await route.answer({ query: searchParams, body: await bodyOf(request) }, response);
  }

  const server = createServer((request, response) => {
    serve(request, response).catch((error: unknown) => {
      response.statusCode = error instanceof Refusal ? error.status : 500;
      response.end(messageOf(error));
      request.resume();
    });
  });
  return {
    url: `${await listenOnLoopback(server, port)}?${TOKEN_PARAMETER}=${token}`,
    close: () => server.close().closeAllConnections(),
  };
}
