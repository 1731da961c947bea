// Writes docs/images/live.png. Given a folder, also writes the dark, narrow and ended views there. Run
// `npm run test:stacks` once first, which installs the app.
import { join } from 'node:path';
import { detailsOf } from '../e2e/harness/read-panel.mjs';
import { connect, playExpress } from '../stacks/harness/play-express.mjs';
import { appPath } from '../stacks/harness/prepare-run.mjs';
import { runLive } from '../stacks/harness/run-live.mjs';
import { launchBrowser } from './browser/launch-browser.mjs';
import { projectRoot } from './setup/project-root.mjs';

const [folder] = process.argv.slice(2);
const { page, close } = await launchBrowser({ extension: null });
const live = await runLive(['--', 'node', 'src/server.js'], { cwd: appPath('express'), env: { PORT: '0' } });

try {
  await page.setViewportSize({ width: 1200, height: 700 });
  await page.goto(live.url);
  await page.getByText('is running').waitFor();
  if (folder) await page.screenshot({ path: join(folder, 'start.png') });
  const client = connect(await live.stdout.find(/http:\S+\//));
  await playExpress(client);
  client.close();
  await detailsOf(page, 'order:cancelled');
  await page.mouse.move(700, 40);
  await page.screenshot({ path: join(projectRoot, 'docs', 'images', 'live.png') });
  if (folder) {
    live.child.kill('SIGHUP');
    await page.getByText('SIGHUP').waitFor();
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.screenshot({ path: join(folder, 'dark.png') });
    await page.setViewportSize({ width: 420, height: 700 });
    await page.screenshot({ path: join(folder, 'narrow.png') });
  }
} finally {
  await live.kill();
  await close();
}
