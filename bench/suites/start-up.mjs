// How much later a program first publishes under `pubscope run`, and how much longer the whole command takes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { median, printTable } from '../table.mjs';

const ROUNDS = 5;
const PROGRAM = `import { EventEmitter } from 'node:events';
const shop = new EventEmitter();
shop.emit('opened');
console.log(performance.now());`;

function time(args, cwd) {
  const start = performance.now();
  const ready = Number(execFileSync(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'ignore'] }));
  return { ready, whole: performance.now() - start };
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-start-up-'));
  try {
    writeFileSync(join(folder, 'app.mjs'), PROGRAM);
    const traced = [join(projectRoot, 'dist/cli.js'), 'run', '-o', 'trace.json', process.execPath, 'app.mjs'];
    const rounds = Array.from({ length: ROUNDS }, () => [time(['app.mjs'], folder), time(traced, folder)]);
    const row = (what, key) => {
      const [plain, under] = [0, 1].map((side) => median(rounds.map((round) => round[side][key])));
      return {
        '': what,
        'untraced, ms': plain.toFixed(0),
        'traced, ms': under.toFixed(0),
        ratio: (under / plain).toFixed(1),
      };
    };
    printTable('Starting a program under pubscope run', [
      row("From the process's start to its first publish", 'ready'),
      row('The whole command, with -o', 'whole'),
    ]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
