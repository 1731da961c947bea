/** The way from DevTools to the content scripts of the inspected tab. */
import type { Command } from '../trace/wire/protocol.ts';
import { PORT_PREFIX, type Request } from './port-messages.ts';

export interface DocumentPort {
  readonly port: chrome.runtime.Port;
  readonly visit: string;
  readonly isTop: boolean;
  /** The browser's word for where the document is from. */
  readonly url: string;
  readonly send: (command: Command) => void;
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

/** The tab that a message came from is this one. The DevTools of every tab are offered every message. */
export const isInspected = (sender: chrome.runtime.MessageSender | undefined): boolean =>
  sender?.tab?.id === tabId;

/** A `srcdoc` or blank frame has its parent's origin, and a URL that says nothing. */
export const urlOf = ({ url = '', origin }: chrome.runtime.MessageSender): string =>
  url.startsWith('about:') ? `${origin}/` : url;

/** Calls `accept` for each traced document, present and future. Returns a function that stops doing so. */
export function acceptPorts(accept: (document: DocumentPort) => void): () => void {
  const listener = (port: chrome.runtime.Port): void => {
    const { name, sender } = port;
    if (!name.startsWith(PORT_PREFIX) || !sender || !isInspected(sender)) return;
    // Reading it marks it as expected: the back/forward cache closes a port with an error.
    port.onDisconnect.addListener(() => void chrome.runtime.lastError);
    accept({
      port,
      visit: name.slice(PORT_PREFIX.length),
      isTop: sender.frameId === 0,
      url: urlOf(sender),
      send(command) {
        try {
          port.postMessage(command);
        } catch {
          // It has closed, which `onDisconnect` reports.
        }
      },
    });
  };
  chrome.runtime.onConnect.addListener(listener);
  void ask({ type: 'wake' });
  return () => chrome.runtime.onConnect.removeListener(listener);
}
