import { join } from 'node:path';
import { runnerImport } from 'vite';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { openLibrary } from '../../stacks/harness/open-library.mjs';
import { median, medianRatio, printTable, withinATenth } from '../table.mjs';

const WARM_UP = 5;
const ROUNDS = 31;
const STEPS = 100_000;

const CASES = [
  { name: '`await` of a settled promise', step: 'await settled', reached: 1.57 },
  { name: '`await` of a call that awaits once', step: 'await inner()', reached: 1.15 },
  {
    name: 'A step of `for await` over a generator',
    loop: 'for await (const each of count(steps));',
    reached: 1.42,
  },
  {
    name: '`then`',
    loop: 'let last = settled; while (steps--) last = last.then(same); return last;',
    reached: 4.07,
  },
];

/** Each case starts in a subscriber, so that there is an origin to carry. */
const APP = `
  const settled = Promise.resolve();
  const same = (value) => value;
  async function inner() { await settled; }
  async function* count(steps) { while (steps--) yield steps; }
  const cases = [${CASES.map(({ step, loop = `while (steps--) ${step};` }) => `async (steps) => { ${loop} }`).join()}];
  window.time = (index) => new Promise((resolve) => {
    const event = new (class Start extends pubscope.TracedEvent {})();
    event.subscribe(() => {
      const start = performance.now();
      cases[index](${STEPS}).then(() => resolve(performance.now() - start));
    });
    event.publish();
  }); 0`;

export async function run() {
  const { transform } = (await runnerImport(join(projectRoot, 'plugin', 'transform.ts'))).module;
  const browser = await openLibrary();
  try {
    // Two pages, since wrapping `then` takes V8's shortcuts from all promises of a page.
    const [plain, followed] = [await browser.newPage(), await browser.newPage()];
    await plain.evaluate(APP);
    await followed.evaluate(`pubscope.setUp(); ${transform('/app.js', APP, {}, console.warn).code}`);
    const rows = [];
    for (const [index, { name, reached }] of CASES.entries()) {
      const times = new Map([plain, followed].map((page) => [page, []]));
      for (let round = 0; round < WARM_UP + ROUNDS; round++) {
        for (const page of round % 2 === 0 ? [plain, followed] : [followed, plain]) {
          const time = await page.evaluate(`time(${index})`);
          if (round >= WARM_UP) times.get(page).push((time * 1e6) / STEPS);
        }
      }
      const ratio = medianRatio(times.get(followed), times.get(plain));
      rows.push({
        Step: name,
        'Plain, ns': median(times.get(plain)).toFixed(0),
        'Followed, ns': median(times.get(followed)).toFixed(0),
        Ratio: withinATenth(ratio, reached),
      });
    }
    printTable('Following causes', rows);
  } finally {
    await browser.close();
  }
}
