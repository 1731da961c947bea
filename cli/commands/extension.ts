import type { Command } from '../command.ts';
import { packaged } from '../packaged.ts';

const IN_CHROME = `To load it in Chrome, Chromium or Edge:
  1. Open chrome://extensions and turn on Developer mode.
  2. Choose "Load unpacked" and pick the folder above.
  3. Reload your app, open DevTools and choose the Pubscope tab.

For Firefox, add --firefox.`;

const IN_FIREFOX = `To load it in Firefox:
  1. Open about:debugging#/runtime/this-firefox.
  2. Choose "Load Temporary Add-on…" and pick manifest.json in the folder above.
  3. Reload your app, open DevTools and choose the Pubscope tab.

Firefox removes a temporary add-on when it quits.`;

export const extension: Command = {
  usage: '[--firefox]',
  about: 'Print the folder of the browser extension, and how to load it',
  file: 'none',
  options: { firefox: { type: 'boolean', about: "Firefox's build, and not Chrome's" } },
  async run(_file, { firefox }) {
    const [folder, steps] = firefox ? ['extension-firefox', IN_FIREFOX] : ['extension', IN_CHROME];
    console.log(`${packaged(folder)}\n\n${steps}`);
    return 0;
  },
};
