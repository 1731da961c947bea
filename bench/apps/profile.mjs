import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { printTable } from '../table.mjs';
import { warmUp } from './take-turns.mjs';

const SHOWN = 30;
const UNTIMED = ['(idle)', '(program)', 'betweenRounds'];

/** Samples by function: `self` in it, and `total` in it or in what it called. */
function samplesByFunction({ nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const functions = new Map();
  function visit({ callFrame, hitCount = 0, children = [] }, callers) {
    const { functionName, url, lineNumber } = callFrame;
    if (UNTIMED.includes(functionName)) return 0;
    const name = `${functionName || '(anonymous)'} ${url === '' ? '' : `${basename(url)}:${lineNumber + 1}`}`;
    const total = children.reduce((sum, id) => sum + visit(byId.get(id), [...callers, name]), hitCount);
    const sums = functions.get(name) ?? { name, self: 0, total: 0 };
    sums.self += hitCount;
    if (!callers.includes(name)) sums.total += total;
    functions.set(name, sums);
    return total;
  }
  const all = visit(nodes[0], []);
  return { all, functions: [...functions.values()] };
}

/** Profiles some rounds of one case, saves that for DevTools, and prints where most of the time went. */
export async function profileCase(name, subject) {
  await subject.inspect('Profiler.enable');
  await subject.inspect('Profiler.setSamplingInterval', { interval: 200 });
  await subject.inspect('Profiler.start');
  await warmUp({ subject });
  const { profile } = await subject.inspect('Profiler.stop');

  const file = join('.scratch', `${name}.cpuprofile`);
  mkdirSync(join(projectRoot, '.scratch'), { recursive: true });
  writeFileSync(join(projectRoot, file), JSON.stringify(profile));

  const { all, functions } = samplesByFunction(profile);
  const percent = (samples) => ((100 * samples) / all).toFixed(1);
  const costliest = functions.toSorted((a, b) => b.self - a.self).slice(0, SHOWN);
  printTable(
    file,
    costliest.map((each) => ({
      'Self, %': percent(each.self),
      'Total, %': percent(each.total),
      Function: each.name,
    })),
  );
}
