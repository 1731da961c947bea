import { installIfNeeded } from '../../scripts/setup/install-if-needed.mjs';
import { stacksRoot } from '../../scripts/setup/project-root.mjs';
import prepareRun from '../../stacks/harness/prepare-run.mjs';
import { measureCpu, measureMemory } from '../apps/express-rows.mjs';
import { measurePage } from '../apps/page-rows.mjs';
import { ROWS } from '../apps/rows.mjs';
import { printTable } from '../table.mjs';

const NODE_ROWS = { express: measureCpu, memory: measureMemory };

const columnsOf = ({ title, untraced, traced, result, own, kept }) => ({
  Work: title,
  Untraced: untraced,
  Traced: traced,
  Result: result,
  "The app's own publishes kept": own,
  'All publishes kept': kept,
});

/** `row` names the only one to run. `profile` takes CPU profiles of the traced case in place of the figures. */
export async function run({ row, rounds, profile } = {}) {
  installIfNeeded(stacksRoot);
  const endRun = prepareRun();
  try {
    const lines = [];
    for (const name of row === undefined ? Object.keys(ROWS) : [row]) {
      const measure = NODE_ROWS[name] ?? measurePage;
      lines.push(...(await measure(ROWS[name], { name, rounds, profile })));
    }
    if (!profile) printTable('Real apps with the default options, against untraced', lines.map(columnsOf));
  } finally {
    endRun();
  }
}
