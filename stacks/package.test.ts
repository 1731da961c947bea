import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { openPanel, serveBuild } from '../e2e/harness/index.mjs';
import { installPackage } from '../e2e/harness/install-package.mjs';
import { rowsOf } from '../e2e/harness/read-panel.mjs';

const PROGRAM = `import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TracedEvent } from 'pubscope';
import { exportTrace } from 'pubscope/export';

const required = createRequire(import.meta.url)('./required.cjs');
class SavedEvent extends TracedEvent {}
function save() {
  new SavedEvent().publish({ shared: required.TracedEvent === TracedEvent, password: 'hunter2' });
}
save();
writeFileSync('trace.json', JSON.stringify(await exportTrace()));
`;

const TYPED = `import { EventAggregator, TracedEvent, traced, configure } from 'pubscope';
import { exportTrace, type Trace } from 'pubscope/export';
import { mountPanel } from 'pubscope/panel';
import * as off from 'pubscope/off';

class Saved extends TracedEvent<{ id: number }> {}
new EventAggregator().getEvent(Saved).subscribe(({ id }) => id.toFixed());
// @ts-expect-error
new Saved().publish({ id: '1' });
// @ts-expect-error
configure({ limits: { depth: 'deep' } });
export class Target extends traced(EventTarget) {}
export const trace: Promise<Trace> = exportTrace();
export const remove: () => void = mountPanel(document.body);
off.clearTrace();
`;

describe.each(['pack', 'git'])('installed from %s', (source) => {
  let app;
  beforeAll(async () => void (app = await installPackage(source)), 600_000);
  afterAll(() => app?.remove());

  test('it brings only what the plugins parse and edit with', () => {
    expect(readdirSync(join(app.folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      '@jridgewell',
      '@oxc-parser',
      '@oxc-project',
      'magic-string',
      'oxc-parser',
      'pubscope',
    ]);
  });

  test('it traces and exports through import and require alike, and its command reads the file', async () => {
    app.write(
      'required.cjs',
      `module.exports = require('pubscope'); require('pubscope/export'); require('pubscope/off');`,
    );
    app.write('main.js', PROGRAM);
    expect(await app.run('node main.js')).toEqual({ code: 0, stdout: '', stderr: '' });
    const { publishes, sites } = JSON.parse(readFileSync(join(app.folder, 'trace.json'), 'utf8'));
    expect(publishes).toMatchObject([
      { event: 'SavedEvent', payload: { shared: true, password: { $type: 'Redacted' } } },
    ]);
    expect(sites[publishes[0].site]).toMatchObject({ name: 'save', line: 9 });
    expect((await app.run('npx pubscope summary trace.json')).stdout).toContain('no-subscriber: SavedEvent');
    expect((await app.run('npx pubscope convert trace.json --to html -o trace.html')).code).toBe(0);
  });

  test('its command lies beside the entry that `import` resolves to', async () => {
    app.write('help.js', `await import(new URL('cli.js', import.meta.resolve('pubscope')));`);
    expect((await app.run('node help.js --help')).stdout).toContain('summary');
  });

  test('it holds an extension that works', async () => {
    const [extension] = (await app.run('npx pubscope extension')).stdout.split('\n');
    expect(extension.startsWith(app.folder)).toBe(true);
    await expectWorkingExtension(extension);
  });

  test.each([
    ['bundler', 'esnext', 'typed.ts'],
    ['nodenext', 'nodenext', 'typed.mts typed.cts'],
  ])('its types resolve under %s', async (resolution, module, files) => {
    for (const file of files.split(' ')) app.write(file, TYPED);
    const tsc = `node "${join(projectRoot, 'node_modules/typescript/bin/tsc')}" --noEmit --strict --target es2022`;
    expect(
      await app.run(`${tsc} --module ${module} --moduleResolution ${resolution} ${files}`),
    ).toMatchObject({ code: 0, stdout: '' });
  });

  test('it declares no types but those that its entries lead to', () => {
    const declared = readdirSync(join(app.folder, 'node_modules/pubscope/dist/types'), { recursive: true });
    const names = declared.map((path) => basename(path));
    expect(names).toContain('traced-event.d.ts');
    expect(names).not.toContain('empty-state.d.ts');
  });

  test('publint has nothing to say', async () => {
    expect(
      (await publint({ pkgDir: join(app.folder, 'node_modules/pubscope'), pack: false })).messages,
    ).toEqual([]);
  });
});

async function expectWorkingExtension(extension) {
  const server = await serveBuild('same-name');
  onTestFinished(() => server.close());
  const { panel, close } = await openPanel(server.url, { extension });
  onTestFinished(close);
  await expect.poll(() => rowsOf(panel, 'ChangedEvent').count()).toBe(3);
}

test("the store's zip unpacks to an extension that works", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-zip-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync(process.execPath, [join(projectRoot, 'scripts/zip-extension.mjs'), join(folder, 'store.zip')]);
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(folder, 'store.zip'))))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  await expectWorkingExtension(folder);
});
