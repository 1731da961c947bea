// Prints the benchmark tables. `npm run bench -- publish memory` runs only those named, and
// `npm run bench -- publish --against COMMIT` also compares with the library of that commit.
// `npm run bench -- apps:bpmn` runs one row, and with `--profile` takes CPU profiles of it instead.
// `--rounds 3` makes apps and plugin quicker, and their figures rougher.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { installIfNeeded } from '../scripts/setup/install-if-needed.mjs';
import { runNode } from '../scripts/setup/run-command.mjs';
import { ROWS } from './apps/rows.mjs';
import { findCommit } from './build-baseline.mjs';

/** Takes `NAME`, or `apps:ROW`. */
function readSuite(argument, known) {
  const [name, row] = argument.split(/:(.*)/);
  if (!known.includes(name))
    throw new Error(`There is no benchmark named ${name}. Known: ${known.join(', ')}`);
  if (row === undefined) return { name };
  if (name !== 'apps') throw new Error('Only the apps benchmark has rows that run alone.');
  const rows = Object.keys(ROWS);
  if (!rows.includes(row))
    throw new Error(`The apps benchmark has no row named ${row}. Known: ${rows.join(', ')}`);
  return { name, row };
}

function readRounds(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--rounds needs a whole number from 1 up, not ${text}.`);
  return Number(text);
}

function readArguments() {
  const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { against: { type: 'string' }, profile: { type: 'boolean' }, rounds: { type: 'string' } },
  });
  const suites = (positionals.length > 0 ? positionals : known).map((each) => readSuite(each, known));
  const runs = (suite) => suites.some(({ name }) => name === suite);
  const { profile } = values;
  if (profile && !runs('apps')) throw new Error('Only the apps benchmark takes --profile.');
  const rounds = values.rounds === undefined ? undefined : readRounds(values.rounds);
  if (rounds && !runs('apps') && !runs('plugin'))
    throw new Error('Only the apps and plugin benchmarks take --rounds.');
  if (values.against === undefined) return { suites, profile, rounds };
  if (!runs('publish')) throw new Error('Only the publish benchmark takes --against.');
  const against = findCommit(values.against);
  if (against === null) throw new Error(`This repository has no commit named ${values.against}.`);
  return { suites, profile, rounds, against };
}

let asked;
try {
  asked = readArguments();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}

installIfNeeded();
const { getBrowser } = await import('../scripts/setup/get-browser.mjs');
process.env.CHROME_PATH = getBrowser();
runNode(['scripts/build.mjs']);
for (const { name, row } of asked.suites) {
  const { run } = await import(`./suites/${name}.mjs`);
  await run({ row, against: asked.against, profile: asked.profile, rounds: asked.rounds });
}
