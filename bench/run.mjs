// Prints the benchmark tables. `npm run bench -- publish memory` runs only those named, and
// `npm run bench -- publish --against COMMIT` also compares with the library of that commit.
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { installIfNeeded } from '../scripts/setup/install-if-needed.mjs';
import { runNode } from '../scripts/setup/run-command.mjs';
import { findCommit } from './build-baseline.mjs';

function readArguments() {
  const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
  const { positionals, values } = parseArgs({
    allowPositionals: true,
    options: { against: { type: 'string' } },
  });
  const unknown = positionals.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no benchmark named ${unknown}. Known: ${known.join(', ')}`);
  const suites = positionals.length > 0 ? positionals : known;
  if (values.against === undefined) return { suites };
  if (!suites.includes('publish')) throw new Error('Only the publish benchmark takes --against.');
  const against = findCommit(values.against);
  if (against === null) throw new Error(`This repository has no commit named ${values.against}.`);
  return { suites, against };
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
for (const name of asked.suites) {
  const { run } = await import(`./suites/${name}.mjs`);
  await run({ against: asked.against });
}
