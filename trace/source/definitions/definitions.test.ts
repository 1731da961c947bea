import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { createFileLoader } from '../file-loader.ts';
import { resolveTrace } from '../resolve-trace.ts';
import { createResolver } from '../resolver.ts';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope-definitions-')));
afterAll(() => rmSync(folder, { recursive: true }));

const entry = (path) => JSON.stringify(join(import.meta.dirname, '../../../instrumentation', path));

// The classes of the two functions get the same minified names, and `Left` and `Right` the same text as well.
const APP = `
import { EventEmitter } from 'node:events';
import { traceEmitter } from ${entry('index.ts')};
import { exportTrace } from ${entry('export/index.ts')};
traceEmitter(EventEmitter.prototype);
function sell() {
  class Till extends EventEmitter { open() {} }
  class Receipt { total = 3 }
  class Left { side = 1 }
  new Till().emit('probe', [new Receipt(), new Left(), { class: 'a#1.2.3' }]);
}
function ship() {
  class Dock extends EventEmitter { load() {} }
  class Parcel { weight = 2 }
  class Right { side = 1 }
  new Dock().emit('probe', [new Parcel(), new Right()]);
}
function play() {
  const definition = { initialize: function InputPlugin() { this.enabled = true; } };
  Object.setPrototypeOf(definition.initialize.prototype, EventEmitter.prototype);
  new definition.initialize().emit('probe', []);
}
sell(), ship(), play();
console.log(JSON.stringify(await exportTrace()));`;

function runMinified(sourcemap) {
  const outfile = join(folder, `${sourcemap}.mjs`);
  writeFileSync(join(folder, 'app.js'), APP);
  const entryPoints = [join(folder, 'app.js')];
  const build = {
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
  };
  buildSync({ ...build, entryPoints, outfile, sourcemap });
  return { outfile, trace: JSON.parse(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })) };
}

const namesIn = ({ publishes, buses }) =>
  publishes
    .filter(({ event }) => event === 'probe')
    .map(({ bus, payload }) => [
      buses.find(({ id }) => id === bus).name,
      ...payload.map((each) => each.class),
    ]);

const MINIFIED = expect.stringMatching(/^[\w$]{1,2}$/);
const ORIGINALS = [['Till', 'Receipt', MINIFIED, 'a#1.2.3'], ['Dock', 'Parcel', MINIFIED], ['InputPlugin']];

test('minified buses and payload classes get their names back, unless two have the same text', () => {
  const { trace } = runMinified('linked');
  expect(namesIn(trace)).toEqual(ORIGINALS);
  expect(JSON.stringify(trace)).not.toContain('classCode');
});

test('so they do from a map that is supplied after the export', async () => {
  const { outfile, trace } = runMinified('external');
  expect(namesIn(trace)[1]).toEqual(['EventEmitter', MINIFIED, MINIFIED]);
  const map = { url: pathToFileURL(`${outfile}.map`).href, text: readFileSync(`${outfile}.map`, 'utf8') };
  const loader = { ...createFileLoader((url) => readFile(url, 'utf8')), suppliedMap: async () => map };
  await resolveTrace(trace, createResolver(loader), map.url);
  expect(namesIn(trace)).toEqual(ORIGINALS);
});
