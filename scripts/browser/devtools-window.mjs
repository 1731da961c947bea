import { poll } from './poll.mjs';

// DevTools' own modules reach a tab even in the overflow menu. These are strings because Vitest
// rewrites import() inside functions.
const SHOW_TAB = `async (title) => {
  const UI = await import('./ui/legacy/legacy.js');
  const view = UI.InspectorView.InspectorView.instance();
  const { tabs } = view.tabbedPane;
  const tab = tabs.find((each) => each.title === title);
  if (!tab) throw new Error('the tabs are ' + tabs.map((each) => each.title).join(', '));
  await view.showPanel(tab.id);
  return true;
}`;

const SOURCES_POSITION = `(async () => {
  const UI = await import('./ui/legacy/legacy.js');
  if (UI.InspectorView.InspectorView.instance().tabbedPane.selectedTabId !== 'sources') return null;
  const Sources = await import('./panels/sources/sources.js');
  const view = Sources.SourcesPanel.SourcesPanel.instance().sourcesView();
  const state = view.currentSourceFrame()?.textEditor.state;
  if (!state) return null;
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  return { url: view.currentUISourceCode().url(), line: line.number, column: head - line.from + 1, text: line.text };
})()`;

const isDevTools = (page) => page.url().startsWith('devtools://');

async function openWindow(page, timeout) {
  const context = page.context();
  const others = new Set(context.pages().filter(isDevTools));
  const pageSession = await context.newCDPSession(page);
  const { targetInfo } = await pageSession.send('Target.getTargetInfo');
  await pageSession.detach();
  const browserSession = await context.browser().newBrowserCDPSession();
  await browserSession.send('Target.openDevTools', { targetId: targetInfo.targetId });
  await browserSession.detach();
  const isNew = (each) => isDevTools(each) && !others.has(each);
  return poll('the DevTools window', () => context.pages().find(isNew), timeout);
}

/** The extension has two frames in DevTools: the panel, and its devtools page, which is never visible. */
async function extensionFrame(window, visible) {
  for (const frame of window.mainFrame().childFrames()) {
    if (!frame.url().startsWith('chrome-extension://')) continue;
    if ((await (await frame.frameElement()).isVisible()) === visible) return frame;
  }
  return undefined;
}

/**
 * Opens the real DevTools on `page` and shows the Pubscope tab. To reopen, `close()` and call this again.
 * A `size` of null leaves the window as the browser made it. With `show` false there is no panel until `showPanel()`.
 */
export async function openDevTools(
  page,
  { size = { width: 1400, height: 900 }, timeout = 30_000, show = true } = {},
) {
  const window = await openWindow(page, timeout);
  if (size) await window.setViewportSize(size);

  const showTab = (title) =>
    poll(`the ${title} tab`, () => window.evaluate(`(${SHOW_TAB})(${JSON.stringify(title)})`), timeout);
  const showPanel = async () => {
    await showTab('Pubscope');
    const frame = await poll('the panel', () => extensionFrame(window, true), timeout);
    await frame.waitForLoadState('load', { timeout });
    return frame;
  };
  const panel = show ? await showPanel() : undefined;

  return {
    /** The DevTools window, as a Playwright page. */
    window,
    /** The Pubscope tab, as a Playwright frame. */
    panel,
    /** The extension's devtools page, as a Playwright frame. */
    devtoolsPage: await poll('the devtools page', () => extensionFrame(window, false), timeout),
    showPanel,
    /** Shows another tab, such as `Console`, which hides the panel. */
    showTab,
    /** The cursor in Sources as `{ url, line, column, text }`, 1-based; null unless Sources shows a file. */
    sourcesPosition: () => window.evaluate(SOURCES_POSITION),
    screenshot: (path) => window.screenshot({ path }),
    close: () => window.close(),
  };
}
