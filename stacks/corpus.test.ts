// Each file of corpus/ is a small program with one bug of a kind found in public trackers. Run with `mended`, it is its
// own twin. Its first line says `Expects KIND.` or `Known miss.`, and a line that may be blamed ends in `// faulty`.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { findProblems } from '../trace/analysis/problems/find-problems.ts';
import { fromTrace } from '../trace/store/from-trace.ts';

const folder = join(import.meta.dirname, 'corpus');

const programs = readdirSync(folder)
  .filter((name) => name.endsWith('.js'))
  .map((name) => {
    const lines = readFileSync(join(folder, name), 'utf8').split('\n');
    const faulty = lines.flatMap((line, index) => (line.endsWith('// faulty') ? index + 1 : []));
    return {
      name,
      faulty,
      kind: /^\/\/ Expects ([\w-]+)\./.exec(lines[0])?.[1],
      isKnownMiss: lines[0].startsWith('// Known miss.'),
    };
  });

async function problemsOf(name, variant) {
  const options = { maxBuffer: 100_000_000, timeout: 100_000 };
  const { stdout } = await promisify(execFile)(process.execPath, [join(folder, name), variant], options);
  const trace = JSON.parse(stdout);
  return { problems: findProblems(fromTrace(trace)), subscriptions: trace.subscriptions.length };
}

test.each(programs)('$name', async ({ name, faulty, kind, isKnownMiss }) => {
  const [bug, twin] = await Promise.all([problemsOf(name, 'bug'), problemsOf(name, 'mended')]);
  const blames = ({ sites }) => sites.some(({ file, line }) => file.endsWith(name) && faulty.includes(line));
  const found = bug.problems.filter(blames).map((problem) => problem.kind);
  expect(faulty).not.toEqual([]);
  expect(twin.subscriptions).toBeGreaterThan(0);
  // A known miss that is found has to be marked so, to keep the count true.
  expect(isKnownMiss ? found.length === 0 : found.includes(kind), JSON.stringify(bug.problems, null, 1)).toBe(
    true,
  );
  expect(twin.problems.filter((problem) => problem.severity !== 'info' || problem.kind === kind)).toEqual([]);
});

test('nine bugs in ten are found, and the docs give the count', () => {
  const found = programs.filter(({ isKnownMiss }) => !isKnownMiss).length;
  expect(programs.length).toBeGreaterThanOrEqual(30);
  expect(found / programs.length).toBeGreaterThanOrEqual(0.9);
  expect(readFileSync(join(folder, '../../docs/problems.md'), 'utf8')).toContain(
    `${found} of the ${programs.length} bugs`,
  );
});
