import { fork } from 'node:child_process';
import { once } from 'node:events';
import { launchBrowser } from '../../scripts/browser/launch-browser.mjs';
import { installIfNeeded } from '../../scripts/setup/install-if-needed.mjs';
import { stacksRoot } from '../../scripts/setup/project-root.mjs';
import prepareRun from '../../stacks/harness/prepare-run.mjs';
import { atMost, median, medianRatio, printTable, withinATenth } from '../table.mjs';

const ROUNDS = 9;
const TARGET = 1.15;
const TRACED_BUILD_REACHED = 1.52;

/** From the start of a new process, which has to load Vite and the plugin, until `finish` resolves. */
async function timeVite(command, form, finish) {
  const start = performance.now();
  const child = fork(new URL('../plugin/run-vite.mjs', import.meta.url), [command, form]);
  const exit = once(child, 'exit');
  try {
    const failure = exit.then(([code]) => Promise.reject(new Error(`Vite ended with code ${code}.`)));
    const [ready] = await Promise.race([once(child, 'message'), failure]);
    await finish?.(ready);
    return performance.now() - start;
  } finally {
    if (child.connected) child.disconnect();
    await exit;
  }
}

/** Each server has a port of its own, so the browser's cache is cold too. */
async function timeColdStart(page, form) {
  const time = await timeVite('serve', form, async ({ url }) => {
    await page.goto(url, { waitUntil: 'commit' });
    await page.waitForFunction(() => 'editor' in window);
  });
  await page.goto('about:blank');
  return time;
}

/** The two take turns, and turns at going first. The first round only fills the system's file cache. */
async function compare(name, rounds, time, judge = (ratio) => atMost(ratio, TARGET)) {
  const times = { plain: [], plugin: [] };
  for (let round = 0; round <= rounds; round++) {
    for (const form of round % 2 ? ['plugin', 'plain'] : ['plain', 'plugin']) {
      const taken = await time(form);
      if (round > 0) times[form].push(taken);
    }
  }
  return {
    'bpmn-js': name,
    'Without, ms': median(times.plain).toFixed(0),
    'With, ms': median(times.plugin).toFixed(0),
    Ratio: judge(medianRatio(times.plugin, times.plain)),
  };
}

export async function run({ rounds = ROUNDS } = {}) {
  installIfNeeded(stacksRoot);
  const endRun = prepareRun();
  const { page, close } = await launchBrowser({ extension: null });
  try {
    printTable('The Vite plugin', [
      await compare('Cold start of the dev server', rounds, (form) => timeColdStart(page, form)),
      await compare('Production build', rounds, (form) => timeVite('release', form)),
      await compare(
        'Traced build, with `enabled: true`',
        rounds,
        (form) => timeVite('build', form),
        (ratio) => withinATenth(ratio, TRACED_BUILD_REACHED),
      ),
    ]);
  } finally {
    await close();
    endRun();
  }
}
