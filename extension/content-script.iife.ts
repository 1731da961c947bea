/**
 * Carries batches from the page to the panel and commands back, without reading either.
 * The `.iife` name keeps it one synchronous file, which is what lets it run before the page's first script.
 */
import {
  ANNOUNCE_EVENT,
  BATCH_EVENT,
  type Command,
  COMMAND_EVENT,
  MAX_BATCH_LENGTH,
} from '../trace/wire/protocol.ts';
import { ANNOUNCED, PORT_PREFIX, READER, type Request } from './port-messages.ts';

const newVisit = (): string => Math.random().toString(36).slice(2);

let visit = newVisit();
let traced = false;
let port: chrome.runtime.Port | undefined;

const tellPage = (command: Command): void =>
  void document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command) }));

function hangUp(): void {
  port = undefined;
  tellPage({ reader: READER, type: 'stop' });
}

/** Every `chrome.runtime` call throws once the extension has been reloaded, and the page must not see that. */
function attempt(step: () => void): void {
  try {
    step();
  } catch {
    hangUp();
  }
}

function connect(): void {
  attempt(() => {
    port?.disconnect();
    // What the page went on sending from its old position would overtake what the panel is about to ask for.
    hangUp();
    const opened = (port = chrome.runtime.connect(chrome.runtime.id, { name: PORT_PREFIX + visit }));
    opened.onMessage.addListener((command: Command) => tellPage(command));
    opened.onDisconnect.addListener(() => {
      // Reading it marks it as expected: with the panel closed, nobody answers.
      void chrome.runtime.lastError;
      if (port === opened) hangUp();
    });
  });
}

function relay(event: Event): void {
  const batch: unknown = (event as CustomEvent).detail;
  // One character over the limit is enough for the panel to refuse it by name; a port fails on a huge one.
  attempt(() => port?.postMessage(typeof batch === 'string' ? batch.slice(0, MAX_BATCH_LENGTH + 1) : null));
}

// On a page without the library, adding these three listeners is all that the script does.
document.addEventListener(ANNOUNCE_EVENT, () => {
  if (traced) return attempt(() => port?.postMessage(ANNOUNCED));
  traced = true;
  document.addEventListener(BATCH_EVENT + READER, relay);
  connect();
});

// The back/forward cache closes the port without telling this side.
addEventListener(
  'pageshow',
  (event) => {
    if (!event.persisted || !event.isTrusted) return;
    visit = newVisit();
    if (traced) connect();
  },
  true,
);

chrome.runtime.onMessage.addListener((request: Request, _sender, answer: (visit: string) => void) => {
  if (request.type === 'identify') answer(visit);
  else if (traced && (request.visits?.includes(visit) ?? true)) connect();
  return undefined;
});
