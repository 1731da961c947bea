import * as v from 'valibot';
import { LIVE_ROUTES } from '../../trace/wire/live-messages.ts';
import { Refusal, type Route } from './live-server.ts';
import { openInEditor } from './open-in-editor.ts';
import type { ProgramRelay } from './program-relay.ts';
import type { Viewers } from './viewers.ts';

/** From a page's being served to its asking for the feed. */
const PAGE_LOAD_MS = 5000;

/** All that a viewer may ask of the program. */
const COMMAND = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant('type', [
    v.object({
      type: v.literal('mute'),
      muted: v.array(v.string()),
      thin: v.optional(v.boolean()),
      libraries: v.optional(v.boolean()),
    }),
    v.object({
      type: v.literal('trap'),
      trap: v.object({ action: v.literal('log'), bus: v.string(), event: v.string() }),
    }),
  ]),
);

interface Parts {
  readonly page: string;
  readonly viewers: Viewers;
  readonly relay: ProgramRelay;
}

function viewerOf(query: URLSearchParams): string {
  const id = query.get('viewer');
  if (id === null) throw new Refusal(400, 'The request names no viewer.');
  return id;
}

/** None of them takes a path, and none answers with a file. */
export function liveRoutes({ page, viewers, relay }: Parts): Map<string, Route> {
  const routes: Record<string, Route> = {
    [LIVE_ROUTES.page]: {
      method: 'GET',
      answer(_request, response) {
        viewers.expectWithin(PAGE_LOAD_MS);
        response.setHeader('content-type', 'text/html; charset=utf-8').end(page);
      },
    },
    [LIVE_ROUTES.feed]: {
      method: 'GET',
      answer({ query }, response) {
        const id = viewerOf(query);
        const after = Number(query.get('after'));
        if (!Number.isSafeInteger(after)) throw new Refusal(400, '"after" is not a whole number.');
        if (viewers.isFull) throw new Refusal(503, 'Too many viewers are open.');
        response.setHeader('content-type', 'application/x-ndjson').flushHeaders();
        viewers.follow(id, after, response);
      },
    },
    [LIVE_ROUTES.command]: {
      method: 'POST',
      answer({ query, body }, response) {
        const { success, output: command } = v.safeParse(COMMAND, body);
        if (!success) throw new Refusal(400, 'That is not a command.');
        if (command.type === 'mute') viewers.setPreferences(viewerOf(query), command);
        else relay.setTrap(command.trap);
        response.end();
      },
    },
    [LIVE_ROUTES.editor]: {
      method: 'POST',
      async answer({ body }, response) {
        const site = relay.sites.find(body);
        if (!site) throw new Refusal(404, 'it is not a site of this program');
        await openInEditor(site);
        response.end();
      },
    },
  };
  return new Map(Object.entries(routes));
}
