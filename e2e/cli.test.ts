import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { version } from '../package.json';
import { hostileTrace } from '../trace/testing/hostile-trace.ts';
import { runCli, startCli } from './harness/run-cli.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'pubscope-cli-'));
const json = JSON.stringify(hostileTrace().trace);
writeFileSync(join(cwd, 'trace.json'), json);
writeFileSync(join(cwd, 'cut.json'), json.slice(0, 200));
mkdirSync(join(cwd, 'empty'));
afterAll(() => rmSync(cwd, { recursive: true }));

const run = (line, input) => runCli(line.split(' ').filter(Boolean), { cwd, input });

test('it prints its version, and help for itself and each command', async () => {
  expect(await run('--version')).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  expect((await run('--help')).stdout).toMatch(
    /view[^]*summary[^]*convert[^]*resolve[^]*extension[^]*Exit codes/,
  );
  expect(await run('summary --help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('subscription-leak'),
  });
  expect(await run('')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('pubscope summary FILE'),
  });
});

test.each([
  ['diff trace.json', 'two files are needed'],
  ['diff trace.json absent.json', 'cannot read absent.json'],
  ['diff - -', 'only one of A and B'],
  ['sumary trace.json', '"sumary" is not a command'],
  ['summary', 'FILE is missing'],
  ['summary trace.json more.json', '"more.json" is one argument too many'],
  ['summary trace.json --jsno', "Unknown option '--jsno'"],
  ['summary trace.json --fail-on leak', '--fail-on: "leak" is not a kind of problem'],
  ['summary gone.json', 'cannot read gone.json: there is no such file'],
  ['summary empty', 'cannot read empty: it is a folder'],
  ['summary cut.json', 'cut.json: The file is cut off'],
  ['summary -', 'standard input: The file is empty'],
  ['convert trace.json', '--to is missing'],
  ['convert trace.json --to pdf', '"pdf" is not a format'],
  ['convert trace.json --to html -o gone/out.html', 'cannot write gone/out.html'],
  ['resolve trace.json', '--maps is missing'],
  ['resolve trace.json --maps empty', 'there is no .map file in empty'],
  ['view --port http', '--port must be a number'],
  ['view cut.json', 'cut.json: The file is cut off'],
])('pubscope %s exits with 2 and one line', async (line, message) => {
  const { code, stdout, stderr } = await run(line);
  expect([code, stdout]).toEqual([2, '']);
  expect(stderr).toContain(`pubscope: ${message}`);
  expect(stderr.trim()).not.toContain('\n');
});

test('summary exits with 1 only for a kind that it was asked to fail on', async () => {
  expect(
    (await run('summary trace.json --fail-on cycle,storm,failed-unsubscribe,collateral-unsubscribe,race'))
      .code,
  ).toBe(0);
  const { code, stdout } = await run('summary - --json --fail-on cycle,subscriber-error', gzipSync(json));
  expect(code).toBe(1);
  expect(JSON.parse(stdout).problems[0]).toMatchObject({
    kind: 'subscriber-error',
    event: expect.any(String),
    message: expect.any(String),
  });
});

test.each([
  'summary -',
  'summary - --json',
  'convert - --to chrome',
  'convert - --to mermaid',
  'convert - --to markdown',
])('pubscope %s sends a terminal no command', async (line) => {
  const { code, stdout } = await run(line, json);
  expect([code, stdout.includes('evil')]).toEqual([0, true]);
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('-o writes a file, gzipped if its name says so', async () => {
  const { stdout } = await run('convert trace.json --to chrome');
  writeFileSync(join(cwd, 'out.json.gz'), 'older');
  expect(await run('convert trace.json --to chrome -o out.json.gz')).toEqual({
    code: 0,
    stdout: '',
    stderr: '',
  });
  expect(gunzipSync(readFileSync(join(cwd, 'out.json.gz'))).toString()).toBe(stdout);
});

test('extension prints a folder that holds the extension', async () => {
  const [folder, ...rest] = (await run('extension')).stdout.split('\n');
  expect(existsSync(join(folder, 'manifest.json'))).toBe(true);
  expect(rest.join()).toContain('Load unpacked');
});

test('view serves one page, on loopback and under its own name only', async () => {
  const child = startCli(['view', 'trace.json'], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(child.stdout, 'data')));
  const status = async (path, headers) =>
    (await once(get({ host: '127.0.0.1', port, path, headers }), 'response'))[0].resume().statusCode;
  expect(await (await fetch(url)).text()).toContain('"format": "pubscope-trace"');
  expect([
    await status('/cut.json'),
    await status('/../trace.json'),
    await status('/', { host: 'rebound.test' }),
  ]).toEqual([404, 404, 403]);
  expect((await run(`view --port ${port}`)).stderr).toBe(
    `pubscope: cannot listen on port ${port}: it is in use\n`,
  );
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
