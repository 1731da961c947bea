import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { FILTER_KEYS, FLAGS } from '../trace/filter/parse-filter.ts';
import { TraceBuilder } from '../trace/testing/build-trace.ts';
import { cartTrace } from '../trace/testing/cart-trace.ts';
import { startCli } from './harness/run-cli.mjs';

const cwd = mkdtempSync(join(tmpdir(), 'pubscope-mcp-'));
const save = (name, { trace }) => writeFileSync(join(cwd, name), JSON.stringify(trace));
const read = (path) => readFileSync(join(projectRoot, path), 'utf8');

async function connect(args, options) {
  const connected = new Client({ name: 'test', version: '1' }, options);
  const command = { command: process.execPath, args: [join(projectRoot, 'dist/cli.js'), ...args], cwd };
  await connected.connect(new StdioClientTransport(command));
  return connected;
}

let client;
async function ask(name, question = {}, asked = client) {
  const { content, isError } = await asked.callTool({ name, arguments: question });
  return isError ? { error: content[0].text } : content[0].text;
}

beforeAll(async () => {
  save('trace.json', cartTrace());
  writeFileSync(join(cwd, 'cut.json'), JSON.stringify(cartTrace().trace).slice(0, 200));
  const recipe = JSON.parse(/```json\n([^`]*)/.exec(read('docs/agents.md'))[1]);
  const { args } = recipe.mcpServers.pubscope;
  client = await connect(args.slice(args.indexOf('pubscope') + 1));
});
afterAll(async () => {
  await client?.close();
  rmSync(cwd, { recursive: true });
});

test('the tools are read-only, and teach each term of the filter', async () => {
  const { tools } = await client.listTools();
  expect(tools.map(({ name, annotations }) => [name, annotations.readOnlyHint])).toEqual(
    ['get_summary', 'list_publishes', 'get_publish', 'get_event'].map((name) => [name, true]),
  );
  for (const term of [...FILTER_KEYS.map((key) => `${key}:`), ...FLAGS.map((flag) => `is:${flag}`)]) {
    expect(tools[1].description).toContain(term);
  }
});

test('the summary leads to the line that threw, and to the publish with its cause', async () => {
  const summary = await ask('get_summary');
  expect(summary).toMatch(/^44 publishes \(40 thinned\).* 7 dropped/);
  expect(summary).toMatch(
    /subscriber-error[^]*thrown in "Price.of" at "src\/price.ts:4"[^]*Usual fix: "Mend/,
  );
  const publish = await ask('get_publish', { id: /Example: publish (\w+)/.exec(summary)[1] });
  expect(publish).toContain('\n  {"sku":"hat"}\n');
  expect(publish).toMatch(/"Total.update" at "src\/total.ts:2"  threw.*\n.*"TypeError: no price"/);
  expect(publish).toMatch(/Causes.*\n  subscriber "Button.onClick" at "src\/button.ts:1" of p1/);
  expect(await ask('get_publish', { id: 'p1', section: 'effects' })).toMatch(/\n  p2 .*\n  p3 .*$/);
});

test("a list is filtered and paged, and has a library's traffic only if asked", async () => {
  const ids = async (question) => (await ask('list_publishes', question)).match(/(?<=^  )p\d+/gm);
  expect(await ids({})).toEqual(['p1', 'p2', 'p3']);
  expect(await ids({ filter: 'payload:shoe' })).toEqual(['p3']);
  expect(await ids({ includeLibrary: true, newestFirst: true, offset: 0, limit: 2 })).toEqual(['p4', 'p3']);
  expect(await ask('list_publishes', { filter: 'tick' })).toMatch(
    /libraries' own: 1 .*\n.*7 publishes dropped/,
  );
  expect(await ask('get_summary')).not.toContain('tick');
  expect(await ask('get_summary', { includeLibrary: true })).toContain('"tick (Store)" | 41 (40 thinned)');
});

test('an event has its publishers and subscribers', async () => {
  const answer = await ask('get_event', { event: 'cart:add' });
  expect(answer).toContain('"Cart.add" at "src/cart.ts:3" on "Store"  2 publishes');
  expect(answer).toContain('"Total.update" at "src/total.ts:2" on "Store"  2 calls, 1 error (last p2)');
});

test.each([
  ['get_summary', { file: 'gone.json' }, 'gone.json: there is no such file'],
  ['get_summary', { file: '.' }, 'it is a folder'],
  ['get_summary', { file: 'cut.json' }, 'The file is cut off'],
  ['get_summary', { offset: 5 }, 'offset needs a section'],
  ['get_summary', { filter: 'cart' }, 'filter: this tool has no such argument'],
  ['list_publishes', { filter: '/(/' }, 'not a regular expression'],
  ['list_publishes', { limit: 0 }, 'limit'],
  ['get_publish', { id: 'p9' }, 'The trace has p1 to p4'],
  ['get_event', { event: 'cartAdded' }, 'Near names: "cart:add"'],
])('%s with %j is a tool error, and the server lives on', async (name, question, cause) => {
  expect(await ask(name, question)).toEqual({ error: expect.stringContaining(cause) });
  expect(await ask('get_summary')).toContain('44 publishes');
});

test('with no FILE a tool takes a path, and a rewritten file is read again', async () => {
  const other = await connect(['mcp'], { versionNegotiation: { mode: 'auto' } });
  onTestFinished(() => other.close());
  expect(await ask('get_summary', {}, other)).toEqual({
    error: expect.stringContaining('file: this argument is missing'),
  });
  save('other.json', new TraceBuilder());
  expect(await ask('get_summary', { file: 'other.json' }, other)).toMatch(/^0 publishes/);
  save('other.json', cartTrace());
  expect(await ask('get_summary', { file: 'other.json' }, other)).toMatch(
    /^The file has changed.*\n44 publishes/,
  );
});

test('it writes only the protocol, and exits when its input closes', async () => {
  const child = startCli(['mcp', 'gone.json'], { cwd });
  const written = text(child.stdout);
  child.stdin.write('no JSON\n{"jsonrpc":"2.0","id":1,"method":"ping"}\n');
  await once(child.stdout, 'readable');
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(JSON.parse(await written)).toEqual({ jsonrpc: '2.0', id: 1, result: {} });
});

test('the SDK is in a chunk that only this command loads, and its licence is listed', () => {
  expect(read('dist/cli-mcp-server.js')).toContain('tools/call');
  expect(read('dist/cli.js')).not.toMatch(/tools\/call|from ".\/cli-mcp-server/);
  expect(read('dist/cli-THIRD-PARTY-LICENSES.md')).toMatch(/## @modelcontextprotocol\/server[^]*## zod/);
});
