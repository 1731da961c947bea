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
import { ANNOUNCED, READER, WAKE } from './port-messages.ts';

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
    const opened = (port = chrome.runtime.connect(chrome.runtime.id, { name: READER }));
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

let started = false;

// On a page without the library, adding this listener is all that the script does.
document.addEventListener(ANNOUNCE_EVENT, () => {
  if (started) return attempt(() => port?.postMessage(ANNOUNCED));
  started = true;
  document.addEventListener(BATCH_EVENT + READER, relay);
  // The back/forward cache closes the port without telling this side.
  addEventListener('pageshow', (event) => event.persisted && connect());
  attempt(() =>
    chrome.runtime.onMessage.addListener((message) => {
      if (message === WAKE) connect();
      return undefined;
    }),
  );
  connect();
});
