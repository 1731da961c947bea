import { readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { installPackage } from '../e2e/harness/install-package.mjs';

test('a link to a fresh clone installs there what npm start does, which builds it and serves the demo', async () => {
  const app = await installPackage('link');
  onTestFinished(app.remove);
  const checkout = realpathSync(join(app.folder, 'node_modules/pubscope'));
  expect(readdirSync(join(checkout, 'node_modules'))).not.toContain('vitest');
  expect((await app.run('npx pubscope --help')).stdout).toContain('summary');
  app.write(
    'demo.js',
    `import { serveBuild } from '${pathToFileURL(checkout).href}/scripts/browser/serve-fixture.mjs';
    import '${pathToFileURL(checkout).href}/scripts/start/show-demo.mjs';
    await (await serveBuild('demo')).close();`,
  );
  expect(await app.run('node demo.js')).toMatchObject({ code: 0 });
}, 600_000);
