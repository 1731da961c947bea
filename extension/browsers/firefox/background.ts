/**
 * Firefox's event page. It holds only open ports. When Firefox suspends it they all close, and DevTools connects
 * again, which wakes it.
 */
import { messageOf } from '../../../trace/source/failure.ts';
import { type Answer, BACKGROUND_CALLS, type Call } from './background-calls.ts';
import { LINE_PREFIX } from './relay-messages.ts';
import { TabRelay } from './tab-relay.ts';

/** By tab. */
const relays = new Map<number, TabRelay>();

/** A content script has its page's URL. */
const isOwnPage = (sender: chrome.runtime.MessageSender | undefined): boolean =>
  sender?.url?.startsWith(chrome.runtime.getURL('')) === true;

function openRelay(line: chrome.runtime.Port): void {
  const tabId = Number(line.name.slice(LINE_PREFIX.length));
  const relay = new TabRelay(line);
  relays.set(tabId, relay);
  line.onDisconnect.addListener(() => {
    // The panel's line may come before the DevTools page's has closed.
    if (relays.get(tabId) === relay) relays.delete(tabId);
  });
}

chrome.runtime.onConnect.addListener((port) => {
  if (isOwnPage(port.sender)) return openRelay(port);
  // The tab is the browser's word, so no page can reach another tab's panel.
  const tabId = port.sender?.tab?.id;
  const relay = tabId === undefined ? undefined : relays.get(tabId);
  if (relay) relay.carry(port);
  else port.disconnect();
});

async function run({ name, args }: Call): Promise<Answer> {
  try {
    return { value: await Reflect.apply(BACKGROUND_CALLS[name], undefined, args) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

chrome.runtime.onMessage.addListener((call: Call, sender, answer: (answer: Answer) => void) => {
  if (!isOwnPage(sender)) return false;
  void run(call).then(answer);
  return true;
});
