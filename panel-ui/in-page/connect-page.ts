import { ANNOUNCE_EVENT, BATCH_EVENT, type Command, COMMAND_EVENT } from '../../trace/wire/protocol.ts';
import { hubOf, reachableRealms, realmUrl } from '../../trace/wire/realms.ts';
import type { Link, Recording } from '../../trace/wire/recording.ts';

/** Feeds the recording from this document and its same-origin frames, until `signal` aborts. */
export function connectPage(recording: Recording, reader: string, signal: AbortSignal): void {
  // Through the prototype, so that a traced `document` does not record the panel.
  const { addEventListener, dispatchEvent } = EventTarget.prototype;
  const connected = new WeakSet<Document>();

  function connect(realm: Window): void {
    const { document } = realm;
    if (connected.has(document)) return;
    connected.add(document);
    const gone = new AbortController();
    const send = (command: Command): void =>
      void dispatchEvent.call(document, new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command) }));
    // These events are dispatched from inside the app's own calls, which the panel's work must stay out of.
    const later = (target: EventTarget, type: string, handle: (event: Event) => void): void =>
      addEventListener.call(target, type, (event) => setTimeout(() => signal.aborted || handle(event)), {
        capture: true,
        signal: gone.signal,
      });

    let link: Link | undefined;
    const url = realmUrl(realm)!;
    const start = (): void => (link ??= recording.open(url, send)).start();
    const stop = (): void => {
      send({ reader, type: 'stop' });
      gone.abort();
    };
    later(document, BATCH_EVENT + reader, (event) => link?.receive((event as CustomEvent).detail));
    later(document, ANNOUNCE_EVENT, start);
    later(document, 'load', connectAll);
    later(realm, 'pagehide', (event) => {
      if ((event as PageTransitionEvent).persisted) return;
      // After the batches that the library sent in its own handler.
      setTimeout(() => link?.close());
      gone.abort();
    });
    if (hubOf(realm)) start();
    signal.addEventListener('abort', stop, { signal: gone.signal });
  }

  const connectAll = (): void => reachableRealms<Window>(window).forEach(connect);
  connectAll();
}
