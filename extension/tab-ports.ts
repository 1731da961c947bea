/** The way from DevTools to the content scripts of the inspected tab. */
import type { Command } from '../trace/wire/protocol.ts';
import { ANNOUNCED, PARTING_PREFIX, PORT_PREFIX, RECEIVED, type Request } from './port-messages.ts';
import type { Link } from '../trace/wire/recording.ts';

export interface TabDocument {
  readonly visit: string;
  readonly sender: chrome.runtime.MessageSender;
  /** The browser's word for where the document is from. */
  readonly url: string;
}

interface Reader {
  open(document: TabDocument, send: (command: Command) => void): Link;
  /** Takes a batch from a document that is being left. It may repeat one, and may follow the link's `close`. */
  parting(document: TabDocument, batch: unknown): void;
}

const { tabId } = chrome.devtools.inspectedWindow;

/** Gives undefined if nobody answers, as on a page of the browser's own or once the extension is reloaded. */
export async function ask(
  request: Request,
  target: { frameId?: number; documentId?: string } = {},
): Promise<string | undefined> {
  try {
    return (await chrome.tabs.sendMessage(tabId, request, target)) as string | undefined;
  } catch {
    return undefined;
  }
}

/** Hands each traced document of the tab to a reader, now and as they appear. */
export class TabPorts {
  readonly #ports = new Map<chrome.runtime.Port, TabDocument>();
  readonly #reader: Reader;

  constructor(reader: Reader) {
    this.#reader = reader;
    chrome.runtime.onConnect.addListener(this.#accept);
    // A port stays open for as long as any DevTools that was offered it lives, even another tab's.
    addEventListener('pagehide', () => chrome.runtime?.id && this.stop());
    void ask({ type: 'wake' });
  }

  get documents(): TabDocument[] {
    return [...this.#ports.values()];
  }

  /** Closes the ports and not their links. Documents that are still on show then connect again. */
  reconnect(): void {
    const visits = this.documents.map(({ visit }) => visit);
    this.#hangUp();
    if (visits.length > 0) void ask({ type: 'wake', visits });
  }

  stop(): void {
    chrome.runtime.onConnect.removeListener(this.#accept);
    this.#hangUp();
  }

  #hangUp(): void {
    for (const port of this.#ports.keys()) port.disconnect();
    this.#ports.clear();
  }

  readonly #accept = (port: chrome.runtime.Port): void => {
    const { name, sender } = port;
    const prefix = [PORT_PREFIX, PARTING_PREFIX].find((each) => name.startsWith(each));
    // Reading it marks it as expected: the back/forward cache closes a port with an error.
    port.onDisconnect.addListener(() => void chrome.runtime.lastError);
    // The DevTools of every tab are offered every port.
    if (!prefix || sender?.tab?.id !== tabId) return;
    const { url = '', origin } = sender;
    // A `srcdoc` or blank frame has its parent's origin, and a URL that says nothing.
    const from = {
      visit: name.slice(prefix.length),
      sender,
      url: url.startsWith('about:') ? `${origin}/` : url,
    };
    if (prefix === PORT_PREFIX) this.#open(port, from);
    else port.onMessage.addListener((batch: unknown) => this.#reader.parting(from, batch));
  };

  #open(port: chrome.runtime.Port, from: TabDocument): void {
    const post = (message: Command | typeof RECEIVED): void => {
      try {
        port.postMessage(message);
      } catch {
        // It has closed, which `onDisconnect` reports.
      }
    };
    const link = this.#reader.open(from, post);
    this.#ports.set(port, from);
    port.onMessage.addListener((message: unknown) => {
      if (message === ANNOUNCED) return link.start();
      post(RECEIVED);
      link.receive(message);
    });
    port.onDisconnect.addListener(() => {
      this.#ports.delete(port);
      link.close();
    });
    link.start();
  }
}
