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
import { ANNOUNCED, PARTING_PREFIX, PORT_PREFIX, READER, RECEIVED, type Request } from './port-messages.ts';

/** Several times what the library leaves unconfirmed, so only a page that ignores flow control gets here. */
const MAX_IN_FLIGHT = 128_000_000;
/** What a message counts for at the least, since a port's queue holds more than its text. */
const MESSAGE_LENGTH = 1000;

/** A reader that only finds out whether the library is there. */
const PROBE = 'extension-probe';

const lengthOf = (message: string | null): number => MESSAGE_LENGTH + (message?.length ?? 0);

const newVisit = (): string => Math.random().toString(36).slice(2);

let visit = newVisit();
let traced = false;
let port: chrome.runtime.Port | undefined;
/** Batches that the panel has not confirmed. Undefined until a panel speaks. */
let inFlight: (string | null)[] | undefined;
let inFlightLength = 0;
let pulsesSinceTimer = 0;

const tellPage = (command: Command): void =>
  void document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command) }));

function hangUp(): void {
  port = inFlight = undefined;
  inFlightLength = 0;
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

/** A prerendered page shares its tab with the one on show. Its buffer is read once it is shown itself. */
const isPrerendering = (): boolean => 'prerendering' in document && document.prerendering === true;

function connect(): void {
  if (isPrerendering()) return;
  attempt(() => {
    port?.disconnect();
    // What the page went on sending from its old position would overtake what the panel is about to ask for.
    hangUp();
    const opened = (port = chrome.runtime.connect(chrome.runtime.id, { name: PORT_PREFIX + visit }));
    opened.onMessage.addListener((message: Command | typeof RECEIVED) => {
      inFlight ??= [];
      if (message !== RECEIVED) tellPage(message);
      else if (inFlight.length > 0) inFlightLength -= lengthOf(inFlight.shift()!);
    });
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
  const message = typeof batch === 'string' ? batch.slice(0, MAX_BATCH_LENGTH + 1) : null;
  // The next batch that gets through tells how many publishes there were in all, so the loss is counted.
  if (inFlightLength > MAX_IN_FLIGHT) return;
  if (inFlight?.push(message)) inFlightLength += lengthOf(message);
  attempt(() => port?.postMessage(message));
}

/**
 * On the way to another site, the back/forward cache closes the port before `pagehide`. One opened now still
 * gets through. Nothing answers on it, since a message to a cached page could evict it.
 */
function part({ persisted, isTrusted }: PageTransitionEvent): void {
  if (!persisted || !isTrusted || !inFlight) return;
  attempt(() => {
    // Firefox would keep it open, and the panel would take the page to be still there.
    port?.disconnect();
    port = chrome.runtime.connect(chrome.runtime.id, { name: PARTING_PREFIX + visit });
    port.onDisconnect.addListener(() => void chrome.runtime.lastError);
    for (const message of inFlight!) port.postMessage(message);
  });
}

function onAnnounce(): void {
  if (traced) return attempt(() => port?.postMessage(ANNOUNCED));
  traced = true;
  connect();
}

function onShown(): void {
  if (traced) connect();
}

/** The back/forward cache closes the port without telling this side. */
function onPageShow({ persisted, isTrusted }: PageTransitionEvent): void {
  if (!persisted || !isTrusted) return;
  visit = newVisit();
  onShown();
}

function listen(): void {
  document.addEventListener(ANNOUNCE_EVENT, onAnnounce);
  document.addEventListener(BATCH_EVENT + READER, relay);
  document.addEventListener('prerenderingchange', onShown);
  // Added before any of the app's, so that it runs first.
  addEventListener('pagehide', part, true);
  addEventListener('pageshow', onPageShow, true);
}

/**
 * `document.open()` erases every listener of the document and its window, and leaves observers. A library that
 * was written in the same task has announced itself to nobody, so it is asked.
 */
function listenAgain(): void {
  listen();
  if (traced) return;
  document.addEventListener(BATCH_EVENT + PROBE, onAnnounce, { once: true });
  tellPage({ reader: PROBE, type: 'read' });
}

/** A hidden page's timers are slowed, so they tell nothing. */
function takePulse(): number {
  if (document.hidden) return 0;
  const missed = pulsesSinceTimer;
  pulsesSinceTimer++;
  if (missed === 0) setTimeout(() => (pulsesSinceTimer = 0));
  return missed;
}

// On a page without the library, listening is all that the script does.
listen();
new MutationObserver(listenAgain).observe(document, { childList: true });

chrome.runtime.onMessage.addListener(
  (request: Request, _sender, answer: (value: string | number) => void) => {
    if (request.type === 'identify') answer(visit);
    else if (request.type === 'pulse') answer(takePulse());
    else if (traced && (request.visits?.includes(visit) ?? true)) connect();
    return undefined;
  },
);
