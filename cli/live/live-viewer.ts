import { once } from 'node:events';
import { toLiveHtml } from '../../trace/convert/to-html.ts';
import { orNothing } from '../../trace/source/failure.ts';
import { createResolver } from '../../trace/source/resolver.ts';
import type { ProgramEnd } from '../../trace/wire/live-messages.ts';
import { viewerScript } from '../packaged.ts';
import { diskLoader } from '../run/disk-loader.ts';
import type { ProgramReader } from '../run/program-reader.ts';
import { FeedLog } from './feed-log.ts';
import { liveRoutes } from './live-routes.ts';
import { startLiveServer } from './live-server.ts';
import { openBrowser } from './open-browser.ts';
import { ProgramRelay } from './program-relay.ts';
import { readSource } from './source-files.ts';
import { Viewers } from './viewers.ts';

const BROWSER_START_MS = 15_000;
/** After the program's end: for its last sites to be resolved, and then for a viewer that has stopped reading. */
const PATIENCE_MS = 5000;

export interface LiveOptions {
  readonly program: readonly string[];
  readonly port: number;
  readonly opensBrowser: boolean;
}

export interface LiveViewer {
  readonly reader: ProgramReader;
  /** Tells viewers how the program ended, and waits a bounded time for them. Resolves to whether there ever was one. */
  finish(end: ProgramEnd): Promise<boolean>;
  close(): void;
}

/** Serves the panel for a program that is about to start, and prints where. */
export async function startLiveViewer({ program, port, opensBrowser }: LiveOptions): Promise<LiveViewer> {
  const log = new FeedLog();
  log.add({ type: 'started', command: program.join(' ') });
  const relay = new ProgramRelay(log, createResolver(diskLoader(readSource)));
  const viewers = new Viewers(log, {
    preferencesChanged: (preferences) => relay.setPreferences(preferences),
    missedBatches: () => relay.askForSnapshots(),
  });
  const page = toLiveHtml(await viewerScript());
  const server = await startLiveServer(port, liveRoutes({ page, viewers, relay }));
  console.error(`pubscope: the live viewer is at ${server.url}`);

  let isBrowserDue = opensBrowser;
  return {
    reader: {
      open(url, send) {
        // Not before now, so that a mistyped command leaves no empty tab.
        if (isBrowserDue) {
          isBrowserDue = false;
          viewers.expectWithin(BROWSER_START_MS);
          openBrowser(server.url, () => viewers.expectNone());
        }
        return relay.open(url, send);
      },
    },
    async finish({ code, signal }) {
      await orNothing(relay.settled(), PATIENCE_MS);
      log.add({ type: 'ended', end: { code, signal } });
      if (viewers.isExpecting)
        console.error('pubscope: the program has ended. Waiting for the viewer to load');
      await unlessInterrupted(viewers.allServed(PATIENCE_MS));
      return viewers.anyCame;
    },
    close: () => server.close(),
  };
}

async function unlessInterrupted(waiting: Promise<void>): Promise<void> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const done = new AbortController();
  const interrupts = signals.map((name) => once(process, name, { signal: done.signal }));
  await Promise.race([waiting, ...interrupts]);
  done.abort();
}
