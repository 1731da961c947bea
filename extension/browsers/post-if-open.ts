export function postIfOpen(port: chrome.runtime.Port, message: unknown): void {
  try {
    port.postMessage(message);
  } catch {
    // It has closed, which `onDisconnect` reports.
  }
}
