import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { printTable } from '../table.mjs';

/** In microseconds. */
export const SAMPLING = { interval: 200 };

const SHOWN = 30;
const UNTIMED = ['(idle)', '(program)'];

/** Samples by function: `self` in it, and `total` in it or in what it called. */
function samplesByFunction({ nodes }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const functions = new Map();
  function visit({ callFrame, hitCount = 0, children = [] }, callers) {
    const { functionName, url, lineNumber } = callFrame;
    if (UNTIMED.includes(functionName)) return 0;
    const name = `${functionName || '(anonymous)'} ${url === '' ? '' : `${basename(url.split('?')[0])}:${lineNumber + 1}`}`;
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

/** Saves a CPU profile for DevTools, and prints where most of the time went. */
export function reportProfile(name, profile) {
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
