import type { Command } from '../command.ts';
import { packaged } from '../packaged.ts';

export const extension: Command = {
  usage: '',
  about: 'Print the folder of the browser extension, and how to load it',
  file: 'none',
  options: {},
  async run() {
    console.log(`${packaged('extension')}

To load it in Chrome, Chromium or Edge:
  1. Open chrome://extensions and turn on Developer mode.
  2. Choose "Load unpacked" and pick the folder above.
  3. Reload your app, open DevTools and choose the Pubscope tab.`);
    return 0;
  },
};
