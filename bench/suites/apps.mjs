import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installIfNeeded } from '../../scripts/setup/install-if-needed.mjs';
import { stacksRoot } from '../../scripts/setup/project-root.mjs';
import prepareRun from '../../stacks/harness/prepare-run.mjs';
import { openExpressCases } from '../apps/express-cases.mjs';
import { openPageCases } from '../apps/page-cases.mjs';
import { profileCase } from '../apps/profile.mjs';
import { ROWS } from '../apps/rows.mjs';
import { takeTurns, warmUp } from '../apps/take-turns.mjs';
import { atMost, median, medianRatio, printTable } from '../table.mjs';

const TRACED = ['default', 'thin'];

/** Calls `use` with a row's cases, warmed up, and closes them afterwards. */
async function withCases(row, options, use) {
  const { app } = ROWS[row];
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-bench-'));
  const closers = [() => rm(folder, { recursive: true, force: true })];
  try {
    const open = app === 'express' ? openExpressCases : openPageCases;
    const cases = await open({ row, app, folder, defer: (close) => closers.unshift(close), ...options });
    await warmUp(cases);
    return await use(cases);
  } finally {
    for (const close of closers) await close();
  }
}

async function measure(row, cases) {
  const { title, targets, publishes } = ROWS[row];
  const times = await takeTurns(cases);
  const counts = {};
  for (const [tracing, { count }] of Object.entries(cases)) counts[tracing] = await count();
  if (counts.untraced.kept > 0) throw new Error(`The untraced case of ${row} recorded publishes.`);
  if (counts.default.kept === 0) throw new Error(`The traced case of ${row} recorded nothing.`);

  function figure(tracing) {
    if (publishes === undefined) return atMost(medianRatio(times[tracing], times.untraced), targets[tracing]);
    return `µs each: ${atMost((median(times[tracing]) * 1000) / publishes, targets[tracing], 1)}`;
  }
  return {
    Interaction: title,
    'Untraced, ms': median(times.untraced).toFixed(2),
    Default: figure('default'),
    'thin: true': figure('thin'),
    Publishes: Math.round(counts.default.kept),
    'Kept by thin': counts.thin.kept.toFixed(1),
    'Mean payload': atMost(counts.default.meanPayload, 1500, 0),
    Rounds: times.untraced.length,
  };
}

const profileRow = (row) =>
  withCases(row, { tracings: TRACED, readable: true }, async (cases) => {
    for (const tracing of TRACED) await profileCase(`${row}-${tracing}`, cases[tracing]);
  });

const measureRow = (row) =>
  withCases(row, { tracings: ['untraced', ...TRACED] }, (cases) => measure(row, cases));

/** `row` names the only one to run. `profile` takes CPU profiles in place of the figures. */
export async function run({ row, profile } = {}) {
  installIfNeeded(stacksRoot);
  const endRun = prepareRun();
  try {
    const results = [];
    for (const each of row === undefined ? Object.keys(ROWS) : [row]) {
      if (profile) await profileRow(each);
      else results.push(await measureRow(each));
    }
    if (!profile) printTable('Real apps, in times the untraced cost; inspector and reader attached', results);
  } finally {
    endRun();
  }
}
