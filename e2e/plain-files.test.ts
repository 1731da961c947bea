import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from './harness/run-cli.mjs';
import { programFolder, startRun } from './harness/run-program.mjs';

const BODY = `
const shop = new EventEmitter();
shop.on('sold', function count() {});
shop.emit('sold');
`;

test('plain files are not unmapped, and their paths read as they do on disk', async (context) => {
  const folder = programFolder(context, {
    'café 100%/a.mjs': `import { EventEmitter } from 'node:events'; import './b.cjs';${BODY}`,
    'café 100%/b.cjs': `const { EventEmitter } = require('node:events');${BODY}`,
  });
  const { trace } = await startRun(context, folder, [process.execPath, 'café 100%/a.mjs']).ended;
  const sold = trace.publishes.filter(({ event }) => event === 'sold');
  expect(sold.map(({ site }) => trace.sites[site])).toMatchObject(
    ['b.cjs', 'a.mjs'].map((name) => ({
      file: expect.stringContaining(`/café 100%/${name}`),
      line: 4,
      mapped: true,
      ownSource: true,
    })),
  );
  expect(JSON.stringify([trace.sites, trace.contexts])).not.toMatch(/%(?:20|25|C3)/);

  const { stdout } = await runCli(['list', join(folder, 'trace.json'), '--filter', 'event:sold']);
  expect(stdout).toContain('café 100%/a.mjs:4');
  expect(stdout).not.toContain('unmapped');
});
