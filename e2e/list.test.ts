import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { EPOCH, TraceBuilder } from '../trace/testing/build-trace.ts';
import { cartTrace } from '../trace/testing/cart-trace.ts';
import { HOSTILE_NAMES, hostileTrace } from '../trace/testing/hostile-trace.ts';
import { runCli, startCli } from './harness/run-cli.mjs';

const list = (builder, ...args) => runCli(['list', '-', ...args], { input: JSON.stringify(builder.trace) });

test('the recipe prints the line that the docs show, and what was lost', async () => {
  const docs = readFileSync(join(projectRoot, 'docs/traces.md'), 'utf8');
  const [, flag, terms, line] =
    /# list-failures\nnpx --no-install pubscope list trace.json (\S+) "(.*)"\n```\n\n```text\n(.*\n)/.exec(
      docs,
    );
  expect(await list(cartTrace(), flag, terms)).toEqual({
    code: 0,
    stdout: line,
    stderr: 'pubscope: Not listed: 7 publishes dropped at a limit.\n',
  });
});

test('the JSON is an array of the documented shape, also when empty', async () => {
  const { stdout, stderr } = await list(cartTrace(), '--json');
  expect(stderr).toContain('40 publishes thinned');
  expect(JSON.parse(stdout)).toHaveLength(4);
  expect(JSON.parse(stdout)[1]).toEqual({
    id: 'p2',
    time: EPOCH + 5,
    offset: 4,
    event: 'cart:add',
    bus: 'Store',
    context: 'page',
    publisher: 'Cart.add',
    site: { file: 'src/cart.ts', line: 3, column: 1, mapped: true },
    duration: 2,
    deliveries: [
      {
        subscriber: 'Total.update',
        site: { file: 'src/total.ts', line: 2, column: 1, mapped: true },
        outcome: 'threw',
        duration: 2,
        error: { name: 'TypeError', message: 'no price' },
      },
    ],
    droppedDeliveries: 0,
    cause: { id: 'p1', event: 'click', subscriber: 'Button.onClick', via: 'stack' },
    causeMissing: false,
    payload: { sku: 'hat' },
  });
  expect((await list(cartTrace(), '--json', '--filter', 'zebra')).stdout).toBe('[]\n');
});

test('a publish is one line, whatever its text holds', async () => {
  const lines = (await list(hostileTrace())).stdout.trimEnd().split('\n');
  expect(lines).toHaveLength(HOSTILE_NAMES.length);
  expect(lines.join('')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  ['is:slow', 'is:slow: use one of error, async, nested, pending.'],
  ['event: cart', 'event: needs a value, with no space before it.'],
])('the filter %s is refused', async (terms, message) => {
  expect(await list(cartTrace(), '--filter', terms)).toEqual({
    code: 2,
    stdout: '',
    stderr: `pubscope: bad filter: ${message}\n`,
  });
});

test('it ends quietly when its reader has had enough', async () => {
  const builder = new TraceBuilder();
  for (let count = 0; count < 8000; count++) builder.publish('saved');
  const child = startCli(['list', '-']);
  child.stdin.end(JSON.stringify(builder.trace));
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});
