import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../trace/source/testing/serve.ts';
import { launchBareBrowser } from './harness/bare-browser.mjs';
import { poll } from './harness/index.mjs';

const answer = (type, body) => (_, response) => response.writeHead(200, { 'content-type': type }).end(body);
const page = (code, markup = '') =>
  answer(
    'text/html',
    `${markup}<script type="module">
      import { TracedEvent } from '/dist/pubscope.js';
      new TracedEvent().publish();
      ${code}
    </script>`,
  );

/** Gives a function that lists the ports which content scripts have opened, as the panel would be offered them. */
async function watchPorts({ send, extensionOrigin }) {
  const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
  const run = async (expression) =>
    (await send('Runtime.evaluate', { expression, returnByValue: true }, sessionId)).result.value;
  await poll('the extension', async () => {
    await send('Page.navigate', { url: `${extensionOrigin}/manifest.json` }, sessionId);
    return run('!!chrome.runtime?.onConnect');
  });
  await run(`ports = [];
    chrome.runtime.onConnect.addListener(({ sender }) =>
      ports.push([new URL(sender.url).pathname, sender.documentLifecycle, sender.frameId]))`);
  return () => run('ports');
}

test('a prerendered page opens no port until it is the page on show', async () => {
  const held = [];
  const pages = {
    '/': page(
      `await fetch('/leave'); location.assign('/next');`,
      '<script type="speculationrules">{ "prerender": [{ "urls": ["/next"] }] }</script>',
    ),
    '/next': page(`fetch('/prerendering-' + document.prerendering);`),
    '/leave': (_, response) => held.push(response),
  };
  const built = (path) => answer('text/javascript', readFileSync(new URL(`..${path}`, import.meta.url)));
  const { origin, requests } = await serve(
    new Proxy(pages, { get: (_, path) => (path.startsWith('/dist/') ? built(path) : pages[path]) }),
  );
  const browser = launchBareBrowser();
  onTestFinished(() => browser.close());
  const ports = await watchPorts(browser);

  await browser.send('Target.createTarget', { url: `${origin}/` });
  await poll('the prerendering', () => requests.includes('/prerendering-true') && held.length > 0);
  await expect.poll(ports).toEqual([['/', 'active', 0]]);
  held[0].end();
  await expect.poll(ports, { timeout: 15_000 }).toEqual([
    ['/', 'active', 0],
    ['/next', 'active', 0],
  ]);
  expect(requests.filter((path) => path === '/next')).toHaveLength(1);
});
