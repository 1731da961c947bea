// Two apps built on libraries from npm: how to serve each, and what a user does in it. `?untraced` leaves tracing out.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from '../../scripts/setup/project-root.mjs';
import { fixturePath, serveBuild } from '../../scripts/browser/serve-fixture.mjs';
import { serveStatic } from '../../scripts/browser/static-server.mjs';

export const todoMvcPath = (...path) => join(projectRoot, 'node_modules/todomvc/examples/backbone', ...path);

/** Serves TodoMVC's Backbone example from its package, with tracing put in before the app's first script. */
export async function serveTodoMvc() {
  const original = readFileSync(todoMvcPath('index.html'), 'utf8');
  const at = original.indexOf('<script src="js/');
  if (at < 0) throw new Error(`${todoMvcPath('index.html')} loads no script from js/`);
  // The app's scripts are classic ones, which would run before any module.
  const { outputFiles } = await build({
    entryPoints: [join(projectRoot, 'dist/pubscope.js')],
    bundle: true,
    globalName: 'pubscope',
    write: false,
  });
  const tracing = readFileSync(fixturePath('todomvc', 'tracing.html'), 'utf8');
  const added = new Map([
    ['/', ['text/html', original.slice(0, at) + tracing + original.slice(at)]],
    ['/pubscope.js', ['text/javascript', outputFiles[0].text]],
  ]);
  return serveStatic(todoMvcPath(), {
    intercept(request, response) {
      if (!added.has(request.url)) return false;
      const [type, body] = added.get(request.url);
      response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(body);
      return true;
    },
  });
}

/** Adds three todos, completes two and clears those. Returns what the app showed and stored after each step. */
export async function useTodoMvc(page) {
  const states = [];
  const note = async () =>
    states.push({
      html: await page.locator('#todoapp').innerHTML(),
      todos: await page.locator('#todo-list label').allInnerTexts(),
      stored: await page.evaluate(
        'app.todos.localStorage.findAll().map(({ title, completed }) => ({ title, completed }))',
      ),
    });
  await page.waitForFunction('jQuery.isReady');
  for (const title of ['Buy milk', 'Walk the dog', 'Pay the rent']) {
    await page.locator('#new-todo').fill(title);
    await page.locator('#new-todo').press('Enter');
    await note();
  }
  for (const index of [0, 2]) {
    await page.locator('#todo-list .toggle').nth(index).click();
    await note();
  }
  await page.locator('#clear-completed').click();
  await note();
  return states;
}

export const serveLeaflet = () => serveBuild('leaflet');

/**
 * Drags the map 240 pixels to the left in 60 steps, zooms in with a double click, and clicks a marker.
 * Returns the lines of the app's own log.
 */
export async function useLeaflet(page) {
  const log = page.getByRole('log').getByRole('listitem');
  await page.getByRole('button', { name: 'Harbour' }).waitFor();
  await page.mouse.move(500, 320);
  await page.mouse.down();
  await page.mouse.move(260, 320, { steps: 60 });
  await page.mouse.up();
  await log.filter({ hasText: 'zoom 13' }).waitFor();
  await page.mouse.dblclick(260, 220);
  await log.filter({ hasText: 'zoom 14' }).waitFor();
  await page.getByRole('button', { name: 'Harbour' }).click();
  await log.filter({ hasText: 'Harbour' }).waitFor();
  return log.allInnerTexts();
}
