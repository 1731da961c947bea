import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, findInSource, fixturePath, openPanel, serveBuild } from '../e2e/harness/index.mjs';
import { detailsOf, measured, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';

const position = (text, token) => ({
  file: 'src/main.js',
  ...findInSource(fixturePath('uppy', 'src', 'main.js'), text, token),
});
const ADD_FILE = position('uploads.addFile(', 'addFile');

let server, browser, panel;

beforeAll(async () => {
  server = await serveBuild('uppy');
  browser = await openPanel(server.url);
  ({ panel } = browser);
  const file = { name: 'beach.txt', mimeType: 'text/plain', buffer: Buffer.from('sand and sea') };
  await browser.page.getByLabel('File').setInputFiles(file);
  await browser.page.getByRole('button', { name: 'Upload' }).last().click();
  await browser.page.getByText('Uploaded beach.txt').waitFor();
  await panel.getByLabel('Filter', { exact: true }).fill('complete');
  await rowsOf(panel, 'complete').first().waitFor();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test("a publish made inside Uppy is listed under the app's own call", async () => {
  await panel.getByLabel('Filter', { exact: true }).fill('file-added');
  await expect
    .poll(() => textsOf(rowsOf(panel)))
    .toEqual([expect.stringMatching(`file-added addChosenFile main.js:${ADD_FILE.line}`)]);
  const details = await detailsOf(panel, 'file-added');
  expect(await details.section('Subscribers').innerText()).toContain('makeThumbnail');
  expect(await details.section('Payload').innerText()).toContain('beach.txt');
});

test("the graph shows the app's subscribers and those of Uppy's constructor", async () => {
  await panel.getByLabel('Filter', { exact: true }).fill('');
  await panel.getByRole('tab', { name: 'Graph' }).click();
  await panel.getByRole('checkbox', { name: 'Library internals' }).check();
  for (const name of [/^file-added.* to makeThumbnail, 1 call/, /^upload-success.* to .*, 1 call/]) {
    await expect.poll(() => panel.getByRole('img', { name }).count()).toBe(1);
  }
});

test('the download has the upload, with the right lines and latency and no password', async () => {
  const { text, trace } = await downloadTrace(panel);
  expect(text).not.toContain('album-pass-4471');
  expect(text).toContain('Holiday');
  const wanted = ['file-added', 'upload', 'upload-start', 'upload-progress', 'upload-success', 'complete'];
  expect(trace.publishes.map(({ event }) => event).filter((event) => wanted.includes(event))).toEqual(wanted);

  const find = (name) => trace.publishes.find(({ event }) => event === name);
  const added = find('file-added');
  expect(trace.sites[added.site]).toEqual({ name: 'addChosenFile', ...ADD_FILE, mapped: true });
  expect(trace.sites[find('upload-success').site]).toMatchObject(position(".emit('upload-success'", 'emit'));
  expect(added.deliveries[0].selfTime).toBeGreaterThanOrEqual(
    (await measured(browser.page, 'thumbnail')) - 2 * trace.contexts[0].timerResolution,
  );
  expect(trace.subscriptions.find(({ name }) => name === 'showResult').unsubscribedAt).toBeGreaterThanOrEqual(
    find('complete').time,
  );
});
