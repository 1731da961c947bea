/** What the extension runs in each document of a traced site, in the page's world and before its scripts. */
import { ANNOUNCE_EVENT, TRACE_BUS_KEY } from '../../trace/wire/protocol.ts';
import { advise } from '../emitters/advice/advise.ts';
import { tapSends } from '../patch/tap-sends.ts';
import { tapWindowSends } from '../patch/tap-window-sends.ts';
import { listen, theHub } from '../recorder/stream/hub.ts';
import { setUp } from '../set-up.ts';
import { traceReceiving } from './received-messages.ts';
import { recordAsPublish } from './sent-messages.ts';
import { shareTraceBus } from './trace-bus.ts';

/** A page can change a new frame's globals before this runs. What cannot be traced then leaves the rest be. */
function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // The page must not see it.
  }
}

/** This copy came first, so the page's own leaves the DOM to it. */
function watchForOwnCopy(): void {
  listen(document, ANNOUNCE_EVENT, () => {
    if (theHub().endpoints.length < 2) return;
    advise(
      "This page has its own Pubscope. While the site is traced, DOM events and messages are recorded without the app's options, such as its own rules of redaction. Switch the site off to use them.",
    );
  });
}

if (!(Symbol.for(TRACE_BUS_KEY) in globalThis)) {
  attempt(shareTraceBus);
  attempt(setUp);
  attempt(watchForOwnCopy);
  attempt(() => tapWindowSends(recordAsPublish));
  attempt(() => traceReceiving(window));
  for (const name of ['BroadcastChannel', 'MessagePort', 'Worker'] as const) {
    attempt(() => tapSends(globalThis[name].prototype, 'postMessage', recordAsPublish));
    attempt(() => traceReceiving(globalThis[name].prototype));
  }
}
