import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findProblems } from '../trace/analysis/problems/find-problems.ts';
import { fromTrace } from '../trace/store/from-trace.ts';
import { pageWith, writeWithLibrary } from './harness/build-app.mjs';
import { serveDev } from './harness/index.mjs';
import { sharePanel } from './harness/shared-panel.mjs';

const tab = sharePanel();

const VIEW = `import { saved } from './events';
function start(): void {
  saved.subscribe(() => {});
  const disposed = saved.subscribe(function tidy() {});
  import.meta.hot.dispose(() => saved.unsubscribe(disposed));
}
start();
saved.publish(1);
import.meta.hot.accept();
`;

test('a line that a hot update moved and ran again is a leak, unless it is disposed of', async () => {
  const root = writeWithLibrary({
    'index.html': pageWith('/src/view.ts'),
    'src/events.ts': `import { TracedEvent } from 'pubscope';
      class Saved extends TracedEvent<number> {}
      export const saved = new Saved();`,
    'src/view.ts': VIEW,
  });
  const server = await serveDev(root, { watch: true });
  onTestFinished(() => server.close());
  await tab.visit(server.url, 1);
  await tab.downloaded();
  writeFileSync(join(root, 'src/view.ts'), `globalThis.edited = true;\n${VIEW}`);
  await tab.published(2);
  const problems = findProblems(fromTrace(await tab.downloaded()));
  expect(problems.filter(({ kind }) => kind === 'subscription-leak')).toMatchObject([
    { message: expect.stringContaining('hot update'), sites: [{ line: 3 }, { line: 4 }] },
  ]);
});
