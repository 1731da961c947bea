import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { connect, REQUESTS_PER_VISIT, visitShop } from '../../stacks/harness/play-express.mjs';
import { appPath } from '../../stacks/harness/prepare-run.mjs';
import { SAMPLING } from './profile.mjs';

/** Of the product that each visit orders one of: its stock at the start, and what each `stock:low` adds. */
const FIRST_STOCK = 100;
const DELIVERY = 100;

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** Returns the app's own publishes, by event, as the answers show them. The client's time is not counted. */
async function sendRequests(url, requests) {
  const client = connect(url, { keepAlive: false });
  const visits = requests / REQUESTS_PER_VISIT;
  let answers;
  for (let visit = 0; visit < visits; visit++) answers = await visitShop(client);
  const { id: orders, product } = answers[1].body;
  const { stock } = answers.at(-1).body.find(({ id }) => id === product);
  return { finish: requests, 'order:placed': orders, 'stock:low': (stock + orders - FIRST_STOCK) / DELIVERY };
}

/** Starts Node in the app's folder. `readUntil` gathers what the probes and the app print in `heard`. */
function startNode(args) {
  const child = spawn(process.execPath, args, {
    cwd: appPath('express'),
    env: { ...process.env, NODE_ENV: 'production', PORT: '0' },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exit = once(child, 'exit');
  const stderr = text(child.stderr);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const heard = { url: undefined, program: {}, command: {} };
  const fail = async (what) => Promise.reject(new Error(`The express app ${what}.\n${await stderr}`));
  return {
    heard,
    async readUntil(isDone) {
      while (!isDone()) {
        const { value: line, done } = await lines.next();
        if (done) await fail('ended too early');
        if (line.startsWith('Listening on ')) heard.url = line.split(' ').at(-1);
        else Object.assign(heard[JSON.parse(line).role], JSON.parse(line));
      }
    },
    async waitForExit() {
      const [code, signal] = await exit;
      if (code !== 0) await fail(`ended with ${signal ?? `exit code ${code}`}`);
    },
    async stop() {
      // The command passes this on to the program.
      child.kill('SIGTERM');
      await exit;
    },
  };
}

/**
 * Runs the express app from start to end, in plain Node or under `pubscope run -o`, and sends it `requests`, each on
 * a new connection. Returns `{ program, command, made, trace, profiles }`. The first two are
 * `{ milliseconds, megabytes }`: the CPU time from the first request to the exit, and the peak memory.
 */
export async function runExpress({ requests, traced, profile = false }) {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-bench-'));
  const traceFile = join(folder, 'trace.json');
  const roles = traced ? ['program', 'command'] : ['program'];
  function probe(role) {
    const query = new URLSearchParams({ role, ...(profile && { profile: join(folder, role), ...SAMPLING }) });
    return ['--import', new URL(`process-probe.mjs?${query.toString()}`, import.meta.url).href];
  }
  const program = [...probe('program'), 'src/server.js'];
  const command = [...probe('command'), join(projectRoot, 'dist', 'cli.js'), 'run', '-o', traceFile];
  const node = startNode(traced ? [...command, '--', process.execPath, ...program] : program);
  const { heard } = node;
  try {
    await node.readUntil(() => heard.url);
    for (const role of roles) process.kill(heard[role].pid, 'SIGURG');
    await node.readUntil(() => roles.every((role) => heard[role].isMeasuring));
    const made = await sendRequests(heard.url, requests);
    process.kill(heard.program.pid, 'SIGTERM');
    await node.readUntil(() => roles.every((role) => 'milliseconds' in heard[role]));
    await node.waitForExit();
    return {
      program: heard.program,
      command: heard.command,
      made,
      trace: traced ? readJson(traceFile) : undefined,
      profiles: profile ? roles.map((role) => [role, readJson(join(folder, role))]) : [],
    };
  } finally {
    await node.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
