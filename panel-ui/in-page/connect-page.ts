import {
  ANNOUNCE_EVENT,
  BATCH_EVENT,
  type Command,
  COMMAND_EVENT,
  HUB_KEY,
} from '../../trace/wire/protocol.ts';
import type { Link, Recording } from '../../trace/wire/recording.ts';

/** Feeds the recording from this document, until `signal` aborts. */
export function connectPage(recording: Recording, reader: string, signal: AbortSignal): void {
  // Through the prototype, so that a traced `document` does not record the panel.
  const { addEventListener, dispatchEvent } = EventTarget.prototype;
  const send = (command: Command): void =>
    void dispatchEvent.call(document, new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command) }));
  // These events are dispatched from inside the app's own calls, which the panel's work must stay out of.
  const later = (type: string, handle: (detail: unknown) => void): void =>
    addEventListener.call(
      document,
      type,
      (event) => setTimeout(() => signal.aborted || handle((event as CustomEvent).detail)),
      { signal },
    );

  let link: Link | undefined;
  const start = (): void => (link ??= recording.open(location.href, send)).start();
  later(BATCH_EVENT + reader, (batch) => link?.receive(batch));
  later(ANNOUNCE_EVENT, start);
  if (Symbol.for(HUB_KEY) in globalThis) start();
  signal.addEventListener('abort', () => send({ reader, type: 'stop' }));
}
