/** The way from DevTools to the content scripts of the inspected tab. */
import type { Command } from '../trace/wire/protocol.ts';
import type { DocumentPort, Target } from './browsers/browser.ts';
import { thisBrowser } from './browsers/this-browser.ts';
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

/** Gives undefined if nobody answers, as on a page of the browser's own or once the extension is reloaded. */
export async function ask(request: Request, target: Target = {}): Promise<string | undefined> {
  try {
    return (await thisBrowser.sendToTab(request, target)) as string | undefined;
  } catch {
    return undefined;
  }
}

/** Hands each traced document of the tab to a reader, now and as they appear. */
export class TabPorts {
  readonly #ports = new Map<DocumentPort, TabDocument>();
  readonly #reader: Reader;
  readonly #stopAccepting: () => void;

  constructor(reader: Reader) {
    this.#reader = reader;
    this.#stopAccepting = thisBrowser.acceptPorts((port) => this.#accept(port));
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
    this.#stopAccepting();
    this.#hangUp();
  }

  #hangUp(): void {
    for (const port of this.#ports.keys()) port.disconnect();
    this.#ports.clear();
  }

  #accept(port: DocumentPort): void {
    const { name, sender } = port;
    const prefix = [PORT_PREFIX, PARTING_PREFIX].find((each) => name.startsWith(each));
    if (!prefix) return;
    const { url = '', origin } = sender;
    // A `srcdoc` or blank frame has its parent's origin, and a URL that says nothing.
    const from = {
      visit: name.slice(prefix.length),
      sender,
      url: url.startsWith('about:') ? `${origin}/` : url,
    };
    if (prefix === PORT_PREFIX) this.#open(port, from);
    else port.onMessage((batch) => this.#reader.parting(from, batch));
  }

  #open(port: DocumentPort, from: TabDocument): void {
    const link = this.#reader.open(from, (command) => port.post(command));
    this.#ports.set(port, from);
    port.onMessage((message) => {
      if (message === ANNOUNCED) return link.start();
      port.post(RECEIVED);
      link.receive(message);
    });
    port.onClose(() => {
      this.#ports.delete(port);
      link.close();
    });
    link.start();
  }
}
