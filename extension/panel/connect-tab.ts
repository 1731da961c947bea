import { HUB_KEY } from '../../trace/wire/protocol.ts';
import type { Recording } from '../../trace/wire/recording.ts';
import { ANNOUNCED, READER } from '../port-messages.ts';
import { acceptPorts, ask } from '../tab-ports.ts';

const HEARTBEAT = 500;

/** At a breakpoint the page's timers stand still, but an evaluation runs, and what it sends arrives. */
const FLUSH = `globalThis[Symbol.for(${JSON.stringify(HUB_KEY)})]?.endpoints.forEach((endpoint) =>
  endpoint({ reader: ${JSON.stringify(READER)}, type: 'flush' }, () => {}))`;

/** Feeds the recording from every frame of the inspected tab, for as long as the panel lives. */
export function connectTab(recording: Recording): void {
  /** Each open port, with its document's visit. */
  const ports = new Map<chrome.runtime.Port, string>();
  /** The top document's visit. Undefined while it has no content script to name it. */
  let shown: string | undefined;
  /** Counts what is asked and heard of the top document, so that a late answer cannot undo a newer one. */
  let turn = 0;
  /** A navigation was reported, and no answer has yet told a new document from a change of route. */
  let moved = false;

  function hangUp(): void {
    for (const port of ports.keys()) port.disconnect();
    ports.clear();
  }

  function show(visit: string | undefined): void {
    const isNew = visit !== shown || (moved && !visit);
    shown = visit;
    moved = false;
    if (!isNew || recording.preserveLog) return;
    // A frame's port does not say which page it is in, so all go, and only the frames on show hear the call.
    const visits = [...ports.values()];
    hangUp();
    recording.startOver();
    void ask({ type: 'wake', visits });
  }

  async function checkTop(): Promise<void> {
    const asked = ++turn;
    const visit = await ask({ type: 'identify' }, { frameId: 0 });
    if (asked === turn) show(visit);
  }

  acceptPorts(({ port, visit, isTop, url, send }) => {
    if (isTop) {
      turn++;
      show(visit);
    } else void checkTop();
    const link = recording.open(url, send);
    ports.set(port, visit);
    port.onMessage.addListener((message: unknown) =>
      message === ANNOUNCED ? link.start() : link.receive(message),
    );
    port.onDisconnect.addListener(() => {
      ports.delete(port);
      link.close();
    });
    link.start();
  });

  // A page without the library opens no port. This also fires for a change of route.
  chrome.devtools.network.onNavigated.addListener(() => {
    moved = true;
    void checkTop();
  });

  // A port stays open for as long as any panel that was offered it lives, even another tab's.
  addEventListener('pagehide', () => chrome.runtime?.id && hangUp());

  const beat = (): void => {
    if (!chrome.runtime?.id) return recording.orphan();
    if (recording.status === 'connected') void chrome.devtools.inspectedWindow.eval(FLUSH);
    setTimeout(beat, HEARTBEAT);
  };
  beat();
}
