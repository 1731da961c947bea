import { readFile } from 'node:fs/promises';

/** Clicks `locator` and reads the file that it downloads. Returns `{ name, bytes }`. */
export async function downloadFrom(locator) {
  const [download] = await Promise.all([locator.page().waitForEvent('download'), locator.click()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}

/** Clicks "Export trace" in a panel: a frame, a page or a locator. Returns `{ name, text, trace }`. */
export async function downloadTrace(panel) {
  const { name, bytes } = await downloadFrom(
    panel.getByRole('button', { name: 'Export trace', exact: true }),
  );
  const text = bytes.toString('utf8');
  return { name, text, trace: JSON.parse(text) };
}
