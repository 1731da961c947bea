import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { openPanel } from '../../scripts/browser/open-panel.mjs';
import { builtLibrary } from '../../scripts/browser/serve-fixture.mjs';
import { serveStatic } from '../../scripts/browser/static-server.mjs';
import { rowsOf } from '../../e2e/harness/read-panel.mjs';
import { atMost, median, printTable } from '../table.mjs';

const MODULES = 1275;
const METHODS = 50;

const moduleText = (id) => `export class Ledger${id} {
${Array.from(
  { length: METHODS },
  (_, at) => `  post${at}(entries, rate) {
    const total = entries.reduce((sum, entry) => sum + entry.amount * rate, ${at});
    return total > this.limit ? this.refuse(total) : total;
  }`,
).join('\n')}
}
globalThis.ledger${id} = Ledger${id};
`;

const ENTRY = `import { TracedEvent } from 'pubscope';
class Cart {
  add() {
    new TracedEvent().publish();
  }
}
globalThis.TracedEvent = TracedEvent;
globalThis.addToCart = () => new Cart().add();
`;

/** Writes a real minified bundle, and returns its map's text. */
function buildLargeApp(root) {
  const ids = Array.from({ length: MODULES }, (_, id) => id);
  for (const id of ids) writeFileSync(join(root, `ledger-${id}.js`), moduleText(id));
  writeFileSync(join(root, 'cart.js'), ENTRY);
  const { outputFiles } = buildSync({
    stdin: {
      contents: [...ids.map((id) => `ledger-${id}`), 'cart'].map((it) => `import './${it}.js';`).join(''),
      resolveDir: root,
    },
    alias: { pubscope: builtLibrary()[0].replacement },
    outfile: join(root, 'app.js'),
    bundle: true,
    minify: true,
    sourcemap: true,
    write: false,
  });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  writeFileSync(
    join(root, 'index.html'),
    '<!doctype html><meta charset="utf-8"><script src="app.js"></script>',
  );
  return outputFiles.find(({ path }) => path.endsWith('.map')).text;
}

/** In the panel. The longest gap between turns of its event loop is at least its longest task. */
function watchUntilMapped() {
  globalThis.mappedAt = new Promise((resolve) => {
    let [last, longest] = [performance.now(), 0];
    const timer = setInterval(() => {
      const now = performance.now();
      [last, longest] = [now, Math.max(longest, now - last)];
      if (!document.querySelector('[role=grid]')?.textContent.includes('cart.js:4')) return;
      clearInterval(timer);
      resolve({ time: Date.now(), longest });
    }, 4);
    setTimeout(() => resolve(null), 120_000);
  });
}

async function parseTimes() {
  const text = await (await fetch('app.js.map')).text();
  return Array.from({ length: 5 }, () => {
    const start = performance.now();
    JSON.parse(text);
    return performance.now() - start;
  });
}

export async function run() {
  const root = mkdtempSync(join(tmpdir(), 'pubscope-large-map-'));
  const server = await serveStatic(root, {
    // DevTools would decode the map for Sources too, and compete for the processor.
    intercept: ({ url, headers }, response) =>
      url.endsWith('.map') && headers['sec-fetch-mode'] !== 'cors' && !!response.writeHead(404).end(),
  });
  let browser;
  try {
    const map = buildLargeApp(root);
    browser = await openPanel(server.url);
    const { page, panel } = browser;
    // Evaluated code needs no map, so the cost of drawing a first row is paid before the watch starts.
    await page.evaluate('new TracedEvent().publish()');
    await rowsOf(panel).waitFor();
    await panel.evaluate(watchUntilMapped);
    const start = await page.evaluate('addToCart(), Date.now()');
    const mapped = await panel.evaluate('mappedAt');
    if (!mapped) throw new Error('The site was not mapped within two minutes.');
    const fetches = server.requests.filter(
      ({ url, headers }) => url.endsWith('.map') && headers['sec-fetch-mode'] === 'cors',
    ).length;
    const parse = median(await page.evaluate(parseTimes));
    printTable('A large source map, through the extension', [
      {
        'Map, MB': (map.length / 2 ** 20).toFixed(1),
        Fetches: atMost(fetches, 1, 0),
        'Publish to mapped site, ms': mapped.time - start,
        'JSON.parse, ms': parse.toFixed(0),
        Ratio: ((mapped.time - start) / parse).toFixed(1),
        "Panel's longest pause, ms": atMost(mapped.longest, 100, 0),
      },
    ]);
  } finally {
    await browser?.close();
    await server.close();
    rmSync(root, { recursive: true, force: true });
  }
}
