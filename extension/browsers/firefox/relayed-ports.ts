import type { Browser, DocumentPort } from '../browser.ts';
import { postIfOpen } from '../post-if-open.ts';
import { callBackground } from './call-background.ts';
import { type FromRelay, LINE_PREFIX, type PortNews } from './relay-messages.ts';

/** Keeps a background page that cannot start from being asked without rest. */
const RECONNECT_AFTER = 100;

interface Listeners {
  message?: (message: unknown) => void;
  close?: () => void;
}

export const sendToTab: Browser['sendToTab'] = (request, target) =>
  callBackground('sendToTab', chrome.devtools.inspectedWindow.tabId, request, target);

/** Returns a function that closes the line. `onLost` is called if the other end does. */
function openLine(tabId: number, accept: (port: DocumentPort) => void, onLost: () => void): () => void {
  const line = chrome.runtime.connect(chrome.runtime.id, { name: LINE_PREFIX + tabId });
  const ports = new Map<number, Listeners>();
  const tell = (news: PortNews): void => postIfOpen(line, news);

  function open(id: number, name: string, sender: chrome.runtime.MessageSender): void {
    const listeners: Listeners = {};
    ports.set(id, listeners);
    accept({
      name,
      sender,
      post: (message) => tell({ type: 'message', id, message }),
      disconnect() {
        ports.delete(id);
        tell({ type: 'closed', id });
      },
      onMessage: (listener) => (listeners.message = listener),
      onClose: (listener) => (listeners.close = listener),
    });
  }

  function close(id: number): void {
    ports.get(id)?.close?.();
    ports.delete(id);
  }

  line.onMessage.addListener((news: FromRelay) => {
    if (news.type === 'opened') open(news.id, news.name, news.sender);
    else if (news.type === 'message') ports.get(news.id)?.message?.(news.message);
    else close(news.id);
  });
  line.onDisconnect.addListener(() => {
    for (const id of ports.keys()) close(id);
    onLost();
  });
  return () => line.disconnect();
}

/** A content script's port reaches only the background page, which passes it on. */
export function acceptPorts(accept: (port: DocumentPort) => void): () => void {
  const { tabId } = chrome.devtools.inspectedWindow;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let closeLine = openLine(tabId, accept, onLost);

  /** The page was suspended. Each document is then read on from where it was, out of its own buffer. */
  function onLost(): void {
    timer = setTimeout(() => {
      closeLine = openLine(tabId, accept, onLost);
      // It rejects where the tab has no content script.
      sendToTab({ type: 'wake' }, {}).catch(() => {});
    }, RECONNECT_AFTER);
  }

  return () => {
    clearTimeout(timer);
    closeLine();
  };
}
