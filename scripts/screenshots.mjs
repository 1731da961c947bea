// Writes the pictures in docs/images/ from the real DevTools window. Run `npm run build` first.
import { join } from 'node:path';
import { openPanel } from './browser/open-panel.mjs';
import { serveBuild } from './browser/serve-fixture.mjs';
import { detailsOf, rowsOf } from '../e2e/harness/read-panel.mjs';
import { projectRoot } from './setup/project-root.mjs';

const server = await serveBuild('demo');
const { page, panel, devtools, close } = await openPanel(`${server.url}?paused`, {
  size: { width: 1200, height: 700 },
});
const press = (name) => page.getByRole('button', { name }).click();

async function save(view, showing, height) {
  await devtools.window.setViewportSize({ width: 1200, height });
  await panel.getByRole('tab', { name: view }).click();
  await panel.getByRole('tabpanel').getByText(showing).filter({ visible: true }).first().waitFor();
  await devtools.window.mouse.move(700, 66);
  await devtools.screenshot(join(projectRoot, 'docs', 'images', `${view.toLowerCase()}.png`));
}

try {
  await press('Add fund');
  await rowsOf(panel, 'OrderConfirmedEvent').waitFor();
  await detailsOf(panel, 'FundAddedEvent');
  await panel.getByRole('tab', { name: /^Problems \(/ }).waitFor();
  await save('Timeline', 'RiskCheck.assess', 700);

  await panel.getByRole('button', { name: 'Close details' }).click();
  await press('prices');
  await panel
    .getByRole('status')
    .getByText(/^[4-9]\d publishes/)
    .waitFor();
  await press('Add fund');
  await press('prices');
  await save('Graph', 'RiskCheck.assess', 560);
  await save('Subscribers', 'RiskCheck.assess', 420);

  for (const fault of ['name-mismatch', 'subscription-leak', 'subscriber-error', 'cycle']) await press(fault);
  await save('Problems', 'EurosChangedEvent', 500);
} finally {
  await close();
  await server.close();
}
