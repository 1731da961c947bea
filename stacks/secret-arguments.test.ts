import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';

const PASSWORD = 'madeupword';

// The server refuses whatever it is sent, and reads it as text, so that Redis's protocol is in the trace too.
const APP = `
import { execFile } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:net';
import { execa } from 'execa';
import Redis from 'ioredis';

const { PASSWORD } = process.env;
const refuse = (socket) => socket.setEncoding('utf8').once('data', () => socket.end('-WRONGPASS no\\r\\n'));
const server = createServer(refuse).listen(0, '127.0.0.1');
await once(server, 'listening');
const { port } = server.address();
const client = new Redis({ host: '127.0.0.1', port, username: 'ann', password: PASSWORD, retryStrategy: null });
await new Promise((failed) => client.on('error', failed));
client.disconnect();
server.close();

const jobs = new EventEmitter().on('failed', () => {});
const report = (error) => jobs.emit('failed', error);
await new Promise((done) => execFile('./curl', ['-u', 'ann:' + PASSWORD], (error) => done(report(error))));
await execa('./mysql', ['-p' + PASSWORD, 'shop']).catch(report);
`;

test('the errors of ioredis, child_process and execa leave no password in the trace', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'pubscope-secrets-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  symlinkSync(join(projectRoot, 'stacks/node_modules'), join(cwd, 'node_modules'));
  writeFileSync(join(cwd, 'app.mjs'), APP);
  const command = [join(projectRoot, 'dist/cli.js'), 'run', '-o', 'trace.json', '--', 'node', 'app.mjs'];
  await promisify(execFile)(process.execPath, command, { cwd, env: { PATH: process.env.PATH, PASSWORD } });

  const trace = readFileSync(join(cwd, 'trace.json'), 'utf8');
  expect(trace).not.toContain(PASSWORD);
  expect(trace).toContain('"name":"auth","args":[{"$type":"Redacted"');
  expect(trace).toContain('./curl -u [redacted:argument]');
  expect(trace).toContain('-p[redacted:argument] shop');
});
