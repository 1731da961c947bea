// Prints the benchmark tables. `npm run bench -- publish memory` runs only those named.
import { readdirSync } from 'node:fs';
import { installIfNeeded } from '../scripts/setup/install-if-needed.mjs';
import { runNode } from '../scripts/setup/run-command.mjs';

const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark named ${unknown}. Known: ${known.join(', ')}`);
  process.exit(2);
}

installIfNeeded();
const { getBrowser } = await import('../scripts/setup/get-browser.mjs');
process.env.CHROME_PATH = getBrowser();
runNode(['scripts/build.mjs']);
for (const name of asked.length > 0 ? asked : known) await (await import(`./suites/${name}.mjs`)).run();
