// Renders extension/icons/icon.svg at the sizes in the manifest, which does not accept SVG.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { requireBrowser } from './setup/find-browser.mjs';
import { projectRoot } from './setup/project-root.mjs';

const folder = join(projectRoot, 'extension', 'icons');
const browser = await chromium.launch({ executablePath: requireBrowser() });
try {
  const page = await browser.newPage();
  const svg = readFileSync(join(folder, 'icon.svg'), 'utf8');
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${svg}`);
  for (const size of [16, 32, 48, 128]) {
    await page.setViewportSize({ width: size, height: size });
    await page.screenshot({ path: join(folder, `icon-${size}.png`), omitBackground: true });
  }
} finally {
  await browser.close();
}
