// Drives Firefox's real toolbox, through DevTools' own modules, which are no public API.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { poll } from '../browser/poll.mjs';
import { projectRoot } from '../setup/project-root.mjs';
import { launchFirefox } from './launch-firefox.mjs';

export const builtForFirefox = join(projectRoot, 'dist', 'extension-firefox');

const scriptOf = (code) => `return (${String(code)})(...arguments)`;

async function showToolbox() {
  const { require } = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs');
  const { gDevTools } = require('devtools/client/framework/devtools');
  window.toolboxes ??= [];
  return (
    window.toolboxes.push(await gDevTools.showToolboxForTab(gBrowser.selectedTab, { toolId: 'webconsole' })) -
    1
  );
}

async function selectPanel(index) {
  const toolbox = window.toolboxes[index];
  const { id } = toolbox.getAdditionalTools().find(({ label }) => label === 'Pubscope');
  await toolbox.selectTool(id);
  const frame = toolbox.doc.getElementById(`toolbox-panel-iframe-${id}`);
  toolbox.pubscope = frame.contentDocument.querySelector('browser');
  return toolbox.pubscope.currentURI.scheme === 'moz-extension';
}

/** The panel is in the extension's process, and is no WebDriver window. Marionette's own actor reaches it. */
function runInPanel(index, script, args) {
  const { currentWindowGlobal } = window.toolboxes[index].pubscope.browsingContext;
  return currentWindowGlobal.getActor('MarionetteCommands').executeScript(script, args, { timeout: 30_000 });
}

/** A real click, which a copy to the clipboard needs. */
async function clickInPanel(index, script, args) {
  const { currentWindowGlobal } = window.toolboxes[index].pubscope.browsingContext;
  const actor = currentWindowGlobal.getActor('MarionetteCommands');
  await actor.clickElement(await actor.executeScript(script, args, {}), { toJSON: () => ({}) });
}

function findByText(selector, text) {
  const found = [...document.querySelectorAll(selector)].find((each) => each.textContent.includes(text));
  if (!found) throw new Error(`The panel has no ${selector} with "${text}".`);
  return found;
}

const readTexts = (selector) =>
  Array.from(document.querySelectorAll(selector), (each) => each.innerText.replace(/\s+/g, ' ').trim());

/**
 * Firefox with the built extension. `chrome` runs a function in the browser's window, with JSON for arguments and
 * result. Await one call before making the next.
 */
export async function openFirefox() {
  const { send, downloads, close } = await launchFirefox();
  async function sendTo(context, command, params) {
    await send('Marionette:SetContext', { value: context });
    return send(command, params);
  }
  const chrome = (code, ...args) =>
    sendTo('chrome', 'WebDriver:ExecuteScript', { script: scriptOf(code), args });

  /** For the current tab. Returns `{ showPanel, panel, click, texts }`, where `panel` runs a function in the Pubscope tab. */
  async function openToolbox() {
    const index = await chrome(showToolbox);
    const panel = (code, ...args) => chrome(runInPanel, index, scriptOf(code), args);
    async function showPanel() {
      await poll('the Pubscope tab', () => chrome(selectPanel, index));
      await poll('the panel to draw', () => panel(() => document.querySelector('[data-theme]') !== null));
    }
    const click = (selector, text = '') =>
      poll(`a click on ${selector}`, async () => {
        await chrome(clickInPanel, index, scriptOf(findByText), [selector, text]);
        return true;
      });
    return { showPanel, panel, click, texts: (selector) => panel(readTexts, selector) };
  }

  try {
    await send('Addon:Install', { path: builtForFirefox, temporary: true });
  } catch (error) {
    await close();
    throw error;
  }
  return {
    chrome,
    goto: (url) => sendTo('content', 'WebDriver:Navigate', { url }),
    async click(selector) {
      const element = await sendTo('content', 'WebDriver:FindElement', {
        using: 'css selector',
        value: selector,
      });
      await send('WebDriver:ElementClick', { id: Object.values(element)[0] });
    },
    /** Evaluates an expression among the globals of the page, or of its frame with that index. */
    async evaluate(expression, frame = null) {
      await sendTo('content', 'WebDriver:SwitchToFrame', { id: frame });
      return send('WebDriver:ExecuteScript', {
        script: 'return window.eval(arguments[0])',
        args: [expression],
      });
    },
    reload: () => sendTo('content', 'WebDriver:Refresh'),
    back: () => sendTo('content', 'WebDriver:Back'),
    async newTab() {
      await chrome(() => void (gBrowser.selectedTab = gBrowser.addTrustedTab('about:blank')));
      await send('Marionette:SetContext', { value: 'content' });
      await send('WebDriver:SwitchToWindow', { handle: (await send('WebDriver:GetWindowHandles')).at(-1) });
    },
    openToolbox,
    setTheme: (name) => chrome((theme) => Services.prefs.setCharPref('devtools.theme', theme), name),
    async screenshot(path) {
      writeFileSync(path, await sendTo('chrome', 'WebDriver:TakeScreenshot', { full: false }), 'base64');
    },
    downloads,
    close,
  };
}
