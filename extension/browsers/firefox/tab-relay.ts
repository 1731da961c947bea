import { postIfOpen } from '../post-if-open.ts';
import type { FromRelay, PortNews } from './relay-messages.ts';

/** In the background page: joins the ports of one tab to the line of its DevTools, and reads nothing. */
export class TabRelay {
  readonly #line: chrome.runtime.Port;
  readonly #ports = new Map<number, chrome.runtime.Port>();
  #lastId = 0;

  constructor(line: chrome.runtime.Port) {
    this.#line = line;
    line.onMessage.addListener((news: PortNews) => this.#pass(news));
    line.onDisconnect.addListener(() => {
      for (const port of this.#ports.values()) port.disconnect();
    });
  }

  carry(port: chrome.runtime.Port): void {
    const id = ++this.#lastId;
    const { documentId, frameId, origin, url } = port.sender ?? {};
    this.#ports.set(id, port);
    this.#tell({ type: 'opened', id, name: port.name, sender: { documentId, frameId, origin, url } });
    port.onMessage.addListener((message: unknown) => this.#tell({ type: 'message', id, message }));
    port.onDisconnect.addListener(() => {
      this.#ports.delete(id);
      this.#tell({ type: 'closed', id });
    });
  }

  #tell(news: FromRelay): void {
    postIfOpen(this.#line, news);
  }

  #pass(news: PortNews): void {
    const port = this.#ports.get(news.id);
    if (!port) return;
    if (news.type === 'message') return postIfOpen(port, news.message);
    this.#ports.delete(news.id);
    port.disconnect();
  }
}
