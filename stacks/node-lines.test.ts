import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { installed, scratchProject } from './harness/scratch-project.mjs';

const NODE_24 = installed('node24-linux-x64/bin/node');

/** The types take up lines and columns, which every compiler shifts in its own way. */
const app = (imports) => `${imports}
interface Item {
  readonly id: number;
}
class Added extends TracedEvent<Item> {}
const added: Added = new Added();
class Cart {
  onAdded(item: Item): void {
    throw new Error('no ' + item.id);
  }
  start(): void {
    added.subscribe((item: Item) => this.onAdded(item));
  }
  add(id: number): void {
    try { added.publish({ id }); } catch {}
  }
}
async function play(): Promise<void> {
  const cart: Cart = new Cart();
  cart.start();
  cart.add(1);
  writeFileSync('trace.json', JSON.stringify(await exportTrace()));
}
`;
const IMPORTED = app(
  `import { TracedEvent } from 'pubscope'; import { exportTrace } from 'pubscope/export'; import { writeFileSync } from 'node:fs';`,
);
const FILES = {
  'app.ts': `${IMPORTED}void play();`,
  'app.mts': `${IMPORTED}void play();`,
  'tsconfig.json': JSON.stringify({
    compilerOptions: { target: 'es2022', module: 'commonjs', sourceMap: true },
  }),
};

function expectRightLines(project, file) {
  const { publishes, subscriptions, sites } = project.readJson('trace.json');
  const [publish] = publishes;
  const [subscription] = subscriptions;
  const found = [publish.site, subscription.site, publish.deliveries[0].error.stack[0]].map(
    (at) => sites[at],
  );
  const inFile = expect.stringMatching(new RegExp(`(^|/)${file}$`));
  expect(found).toMatchObject([
    { name: 'Cart.add', file: inFile, line: 15 },
    { name: 'Cart.start', file: inFile, line: 12 },
    { name: 'Cart.onAdded', file: inFile, line: 9 },
  ]);
  expect(subscription.name).toBe('Cart.onAdded');
  return found;
}

const expectMapped = (project, file) =>
  expect(expectRightLines(project, file).map(({ reason }) => reason)).toEqual([
    undefined,
    undefined,
    undefined,
  ]);

test.each([
  ['tsx, as CommonJS', [installed('tsx/dist/cli.mjs'), 'app.ts']],
  ['tsx, as a module', [installed('tsx/dist/cli.mjs'), 'app.mts']],
  ['ts-node', [installed('ts-node/dist/bin.js'), '--transpile-only', 'app.ts']],
])('%s', async (_, args) => {
  const project = scratchProject(FILES);
  expect(await project.run(args)).toEqual({ code: 0, output: '' });
  expectMapped(project, args.at(-1));
});

test('--enable-source-maps, with a minified bundle whose sources are gone', async () => {
  const { transformSync } = await import('esbuild');
  const options = { loader: 'ts', minify: true, sourcemap: 'inline', sourcefile: 'gone.ts', format: 'esm' };
  const project = scratchProject({ 'app.mjs': transformSync(FILES['app.ts'], options).code });
  expect(await project.run(['--enable-source-maps', 'app.mjs'])).toEqual({ code: 0, output: '' });
  expectMapped(project, 'gone.ts');
});

test.skipIf(!existsSync(NODE_24)).each(['app.mts', 'app.cts'])('Node 24 running %s itself', async (file) => {
  const required = app(
    `const { TracedEvent } = require('pubscope'), { exportTrace } = require('pubscope/export'), { writeFileSync } = require('node:fs');`,
  );
  const project = scratchProject({ ...FILES, 'app.cts': `${required}void play();` });
  expect(await project.run([file], NODE_24)).toEqual({ code: 0, output: '' });
  expectRightLines(project, file);
});

test.each([
  ['30', 'jest', 'node'],
  ['29', 'jest29', 'node'],
  ['30', 'jest', 'jsdom'],
])('Jest %s (%s) under %s, through a transform', async (_, jest, testEnvironment) => {
  const project = scratchProject({
    'package.json': JSON.stringify({ jest: { testEnvironment, transform: { '\\.ts$': './transform.js' } } }),
    'transform.js': `exports.process = (text, fileName) => {
      const compilerOptions = { target: 'es2022', module: 'commonjs', inlineSourceMap: true };
      return { code: require('typescript').transpileModule(text, { fileName, compilerOptions }).outputText };
    };`,
    'app.test.ts': `${IMPORTED}test('plays', play);`,
  });
  const { code, output } = await project.run([installed(`${jest}/bin/jest.js`)]);
  expect(code, output).toBe(0);
  expectMapped(project, 'app.test.ts');
});
