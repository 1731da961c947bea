import {
  type FeedLine,
  LIVE_ROUTES,
  TOKEN_PARAMETER,
  type ViewerCommand,
} from '../../trace/wire/live-messages.ts';

/** The page's requests to the `pubscope run` that served it. */
export class CommandClient {
  readonly #query = {
    [TOKEN_PARAMETER]: new URLSearchParams(location.search).get(TOKEN_PARAMETER) ?? '',
    viewer: crypto.randomUUID(),
  };
  #lastSent: Promise<unknown> = Promise.resolve();

  /** Resolves once the feed is open. Leaving the loop over its lines hangs up. */
  async openFeed(after: number): Promise<AsyncIterable<FeedLine>> {
    const { body } = await this.#request(LIVE_ROUTES.feed, { after: String(after) });
    return linesOf(body!);
  }

  /** One at a time, so that a later command is not overtaken. One that is lost is sent again with the next feed. */
  send(command: ViewerCommand): void {
    this.#lastSent = this.#lastSent
      .then(() => this.#request(LIVE_ROUTES.command, {}, JSON.stringify(command)))
      .catch(() => {});
  }

  async openInEditor(siteKey: string): Promise<void> {
    await this.#request(LIVE_ROUTES.editor, {}, siteKey);
  }

  /** Rejects with a clause that says why. */
  async #request(path: string, query: Record<string, string>, body?: string): Promise<Response> {
    const url = `${path}?${new URLSearchParams({ ...this.#query, ...query }).toString()}`;
    // Under the page's policy, which is stricter, some browsers give a POST the origin `null`.
    const post: RequestInit = { method: 'POST', body, referrerPolicy: 'strict-origin' };
    const response = await fetch(url, body === undefined ? {} : post).catch((cause: unknown) => {
      throw new Error('pubscope run does not answer', { cause });
    });
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
}

async function* linesOf(body: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<FeedLine> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      for (const line of lines) yield JSON.parse(line) as FeedLine;
    }
  } finally {
    await reader.cancel();
  }
}
