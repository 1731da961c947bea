// Takes pictures of the timeline on the apps of stacks/apps/, in the real DevTools window.
// Run `npm run build` and `npm run test:stacks` first: the second installs the apps' libraries.
// With no argument it writes the one that the docs show. With a folder, and optionally apps, it writes all there.
import { join } from 'node:path';
import { PLAYS } from '../stacks/harness/play-in-browser.mjs';
import prepareRun from '../stacks/harness/prepare-run.mjs';
import { serveApp } from '../stacks/harness/serve-app.mjs';
import { rowsOf } from '../e2e/harness/read-panel.mjs';
import { openPanel } from './browser/open-panel.mjs';
import { projectRoot } from './setup/project-root.mjs';

/** For each app, an interaction and one of the events that it leads to. */
const STORIES = {
  bpmn: { interaction: /click button#add-task/, event: 'editor.taskAdded' },
  phaser: { interaction: /click button#bonus/, event: 'bonus-requested' },
  lit: { interaction: /click button#add-sencha/, event: 'add-to-cart' },
};

/** Calls `save(scene, devtools)` at each scene. */
async function walkThrough(app, url, dark, save) {
  const { page, panel, devtools, close } = await openPanel(url, { dark, size: { width: 1200, height: 700 } });
  const show = async (scene) => {
    await devtools.window.mouse.move(600, 66);
    await panel.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await save(scene, devtools);
  };
  try {
    await PLAYS[app](page);
    await page.evaluate(() => window.game?.loop.sleep());
    const { interaction, event } = STORIES[app];
    const lane = panel.getByRole('group', { name: 'Interactions' });
    const mark = lane.getByRole('button', { name: interaction }).first();
    await mark.waitFor();
    await panel
      .getByText(/\.js:\d+$/)
      .first()
      .waitFor({ timeout: 60_000 });
    await show('whole');
    await lane.getByRole('button', { name: 'Fold' }).click();
    await show('folded');
    await mark.press('Enter');
    const grid = panel.getByRole('grid', { name: 'Publishes' });
    const row = rowsOf(panel, event).first();
    const pages = Number(await grid.getAttribute('aria-rowcount'));
    for (let turned = 0; turned < pages && (await row.count()) === 0; turned++) await grid.press('PageDown');
    await row.click();
    await panel.getByText('mapping…').first().waitFor({ state: 'detached' });
    await show('interaction');
    await devtools.window.setViewportSize({ width: 500, height: 300 });
    await panel.getByRole('columnheader', { name: 'Publisher' }).waitFor({ state: 'detached' });
    await show('small');
  } finally {
    await close();
  }
}

const [folder, ...named] = process.argv.slice(2);
const everyApp = named.length > 0 ? named : Object.keys(STORIES);
const cleanUp = prepareRun();
try {
  for (const app of folder ? everyApp : ['bpmn']) {
    if (!Object.hasOwn(STORIES, app))
      throw new Error(`${app} is none of ${Object.keys(STORIES).join(', ')}.`);
    const server = await serveApp(app);
    try {
      for (const theme of folder ? ['light', 'dark'] : ['light']) {
        await walkThrough(app, server.url, theme === 'dark', async (scene, devtools) => {
          if (folder) await devtools.screenshot(join(folder, `${app}-${theme}-${scene}.png`));
          else if (scene === 'interaction')
            await devtools.screenshot(join(projectRoot, 'docs', 'images', 'interaction.png'));
        });
      }
    } finally {
      await server.close();
    }
  }
} finally {
  cleanUp();
}
