// Writes the pictures in docs/images/ from the real DevTools window. Run `npm run build` first.
import { join } from 'node:path';
import { openPanel, serveBuild } from '../e2e/harness/index.mjs';
import { detailsOf, rowsOf } from '../e2e/harness/read-panel.mjs';
import { projectRoot } from './setup/project-root.mjs';

const server = await serveBuild('demo');
const { page, panel, devtools, close } = await openPanel(`${server.url}?paused`, {
  size: { width: 1200, height: 680 },
});
const save = (name) => devtools.screenshot(join(projectRoot, 'docs', 'images', `${name}.png`));
try {
  await page.getByRole('button', { name: 'Add fund' }).click();
  await rowsOf(panel, 'OrderConfirmedEvent').waitFor();
  await detailsOf(panel, 'FundAddedEvent');
  await save('timeline');
} finally {
  await close();
  await server.close();
}
