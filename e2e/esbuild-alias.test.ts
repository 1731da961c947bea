import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';

test("the README's esbuild aliases leave out the tracer, and keep the other entries", async () => {
  const flags = readFileSync(join(projectRoot, 'README.md'), 'utf8').matchAll(/--alias:([\w/]+)=([\w/]+)/g);
  const { metafile } = await build({
    absWorkingDir: projectRoot,
    stdin: {
      contents: ['', '/export', '/panel'].map((entry) => `export * from 'pubscope${entry}';`).join(''),
      resolveDir: projectRoot,
    },
    alias: Object.fromEntries([...flags].map(([, from, to]) => [from, to])),
    // The checkout's own `paths` would lead to the sources.
    tsconfigRaw: '{}',
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  expect(metafile.inputs['<stdin>'].imports.map(({ path }) => path)).toEqual(
    ['off', 'export', 'panel'].map((entry) => `dist/pubscope-${entry}.js`),
  );
});
