import type { Browser, DocumentPort } from '../browser.ts';
import { postIfOpen } from '../post-if-open.ts';

export const sendToTab: Browser['sendToTab'] = (request, target) =>
  chrome.tabs.sendMessage(chrome.devtools.inspectedWindow.tabId, request, target);

/** A content script's port comes straight to DevTools. */
export function acceptPorts(accept: (port: DocumentPort) => void): () => void {
  function onConnect(port: chrome.runtime.Port): void {
    const { name, sender } = port;
    // Reading it marks it as expected: the back/forward cache closes a port with an error.
    port.onDisconnect.addListener(() => void chrome.runtime.lastError);
    // The DevTools of every tab are offered every port.
    if (sender?.tab?.id !== chrome.devtools.inspectedWindow.tabId) return;
    accept({
      name,
      sender,
      post: (message) => postIfOpen(port, message),
      disconnect: () => port.disconnect(),
      onMessage: (listener) => port.onMessage.addListener(listener),
      onClose: (listener) => port.onDisconnect.addListener(listener),
    });
  }
  chrome.runtime.onConnect.addListener(onConnect);
  return () => chrome.runtime.onConnect.removeListener(onConnect);
}
