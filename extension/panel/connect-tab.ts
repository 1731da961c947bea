import { HUB_KEY } from '../../trace/wire/protocol.ts';
import type { Recording } from '../../trace/wire/recording.ts';
import { ANNOUNCED, READER, WAKE } from '../port-messages.ts';

const HEARTBEAT = 500;

/** At a breakpoint the page's timers stand still, but an evaluation runs, and what it sends arrives. */
const FLUSH = `globalThis[Symbol.for(${JSON.stringify(HUB_KEY)})]?.endpoints.forEach((endpoint) =>
  endpoint({ reader: ${JSON.stringify(READER)}, type: 'flush' }, () => {}))`;

/** `chrome-types` has the wrong callback for `eval`. */
const evaluate = (expression: string): Promise<unknown> =>
  new Promise((resolve) =>
    (chrome.devtools.inspectedWindow.eval as (code: string, done: (value: unknown) => void) => void)(
      expression,
      resolve,
    ),
  );

/** Feeds the recording from every frame of the inspected tab, for as long as the panel lives. */
export function connectTab(recording: Recording): void {
  const { tabId } = chrome.devtools.inspectedWindow;

  chrome.runtime.onConnect.addListener((port) => {
    // The panels of all tabs are offered every port.
    if (port.name !== READER || port.sender?.tab?.id !== tabId) return;
    const { url = '', origin } = port.sender;
    // A `srcdoc` or blank frame has its parent's origin, and a URL that says nothing.
    const link = recording.open(url.startsWith('about:') ? `${origin}/` : url, (command) => {
      try {
        port.postMessage(command);
      } catch {
        link.close();
      }
    });
    port.onMessage.addListener((message: unknown) =>
      message === ANNOUNCED ? link.start() : link.receive(message),
    );
    port.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      link.close();
    });
    link.start();
  });
  // No frame answers when none has the library.
  chrome.tabs.sendMessage(tabId, WAKE).catch(() => {});

  // `onNavigated` also fires for a change of route, which keeps the document and so its time origin.
  let documentOrigin = evaluate('performance.timeOrigin');
  chrome.devtools.network.onNavigated.addListener(() => {
    const both = [documentOrigin, (documentOrigin = evaluate('performance.timeOrigin'))];
    void Promise.all(both).then(([before, after]) => before !== after && recording.navigated());
  });

  const beat = async (): Promise<void> => {
    if (!chrome.runtime?.id) return recording.orphan();
    if (recording.status === 'connected') await evaluate(FLUSH);
    setTimeout(() => void beat(), HEARTBEAT);
  };
  void beat();
}
