// Pictures the demo in Firefox's real toolbox: the light theme for the docs, and the dark one in .scratch/.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { poll } from './browser/poll.mjs';
import { serveBuild } from './browser/serve-fixture.mjs';
import { openFirefox } from './firefox/open-toolbox.mjs';
import { projectRoot } from './setup/project-root.mjs';

const server = await serveBuild('demo');
let firefox;
try {
  firefox = await openFirefox();
  await firefox.goto(`${server.url}?paused`);
  const { showPanel, panel, click, texts } = await firefox.openToolbox();
  await showPanel();
  await firefox.evaluate(`document.querySelector('[name=password]').value = 'secret'`);
  await firefox.click('#login button');
  await firefox.click('#add-fund button');
  await poll('the last publish', async () =>
    (await texts('[role=row]')).join().includes('Broker.placeOrder'),
  );
  await click('[role=row][aria-selected]', 'FundAddedEvent');
  await poll('the details', async () => (await texts('.details')).join().includes('RiskCheck.assess'));
  await firefox.screenshot(join(projectRoot, 'docs/images/firefox.png'));

  await firefox.setTheme('dark');
  await click('.details button.link', 'add-fund-presenter.ts');
  await poll('the source', () => panel(() => !!document.querySelector('[data-theme=dark] .unopened-source')));
  mkdirSync(join(projectRoot, '.scratch'), { recursive: true });
  await firefox.screenshot(join(projectRoot, '.scratch/firefox-dark.png'));
} finally {
  await firefox?.close();
  await server.close();
}
