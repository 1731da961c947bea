import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, findInSource, openPanel } from '../e2e/harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';
import { serveTodoMvc, todoMvcPath, useTodoMvc } from '../e2e/harness/real-apps.mjs';

const APP_VIEW = 'js/views/app-view.js';
const at = (file, text, token) => findInSource(todoMvcPath(file), text, token);

let server, browser, panel, states, trace;
const errors = [];
const requested = [];

beforeAll(async () => {
  server = await serveTodoMvc();
  browser = await openPanel('about:blank');
  ({ panel } = browser);
  browser.page.on('pageerror', (error) => errors.push(error));
  browser.page.on('request', (request) => requested.push(request.url()));
  await browser.page.goto(server.url);
  states = await useTodoMvc(browser.page);
  await filter('destroy');
  await rowsOf(panel, 'destroy').nth(3).waitFor();
  await filter('');
  ({ trace } = await downloadTrace(panel));
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const filter = (text) => panel.getByLabel('Filter', { exact: true }).fill(text);
const busOf = ({ bus }) => trace.buses.find(({ id }) => id === bus).name;
const publishesOf = (bus, event) =>
  trace.publishes.filter((each) => each.event === event && busOf(each) === `Backbone.${bus}`);
const subscriptionsOf = ({ deliveries }) =>
  deliveries.map(({ subscription }) => trace.subscriptions.find(({ id }) => id === subscription));

test('the app works, and asks nothing of another server', () => {
  expect(states[2].todos).toEqual(['Buy milk', 'Walk the dog', 'Pay the rent']);
  expect(states.at(-1).stored).toEqual([{ title: 'Walk the dog', completed: false }]);
  expect(errors).toEqual([]);
  expect(requested).toContain(server.url + APP_VIEW);
  expect(requested.filter((url) => !url.startsWith(server.url) && !url.startsWith('data:'))).toEqual([]);
});

test('the list names the line of the app that led Backbone to publish', async () => {
  await filter('sort');
  const { line } = at(APP_VIEW, 'app.todos.create(');
  await expect
    .poll(() => textsOf(rowsOf(panel, 'sort')))
    .toEqual(Array(3).fill(expect.stringContaining(`AppView.createOnEnter app-view.js:${line}`)));
  expect(await panel.getByRole('status').innerText()).toContain('0 dropped');
});

test('details show a subscriber to `all` under the event that it received', async () => {
  await filter('reset');
  const details = await detailsOf(panel, 'reset');
  expect(await textsOf(details.section('Subscribers').getByRole('listitem'))).toEqual([
    expect.stringMatching(`^AppView.addAll .*app-view.js:${at(APP_VIEW, "'reset', this.addAll").line}`),
    expect.stringMatching(`^AppView.render .*app-view.js:${at(APP_VIEW, "'all', this.render").line}`),
  ]);
});

test('the graph joins the views through their events', async () => {
  await filter('');
  await panel.getByRole('tab', { name: 'Graph' }).click();
  for (const name of [
    'AppView.createOnEnter to add, 3 publishes',
    'add to AppView.addOne, 3 calls',
    'add to AppView.render, 3 calls',
    'change:completed to AppView.filterOne, 2 calls',
    'AppView.filterOne to visible, 2 publishes',
    'destroy to TodoView.remove, 2 calls',
  ]) {
    await expect.poll(() => panel.getByRole('img', { name }).count(), { message: name }).toBe(1);
  }
});

test.each([
  ['add', 3, 'AppView.createOnEnter', APP_VIEW, 'app.todos.create(', 'create'],
  ['visible', 2, 'AppView.filterOne', APP_VIEW, "todo.trigger('visible')", 'trigger'],
  ['destroy', 2, 'AppView.clearCompleted', APP_VIEW, '_.invoke(', 'invoke'],
])("the download places a model's %s in the app", (event, count, name, file, text, token) => {
  const sites = publishesOf('Model', event).map(({ site }) => trace.sites[site]);
  expect(sites).toMatchObject(Array(count).fill({ name, file: server.url + file, ...at(file, text, token) }));
});

test("every publish is placed in the app, and so is each subscription but Backbone's own", () => {
  const inApp = (site) => trace.sites[site].file.startsWith(`${server.url}js/`);
  const records = [...trace.publishes, ...trace.subscriptions.filter(({ stack }) => stack.some(inApp))];
  expect(records.length).toBeGreaterThan(40);
  const elsewhere = records.filter(({ site }) => !inApp(site));
  expect(new Set(elsewhere.map(({ name }) => name))).toEqual(new Set(['Collection._onModelEvent']));
});

test('a completed todo can be followed from its model through the collection to its view', () => {
  const visible = publishesOf('Model', 'visible')[0];
  const causeOf = ({ cause }) =>
    trace.publishes.find((each) => each.deliveries.some(({ id }) => id === cause));
  const chain = [causeOf(causeOf(visible)), causeOf(visible), visible];
  expect(chain.map((each) => `${busOf(each)} ${each.event}`)).toEqual([
    'Backbone.Model change:completed',
    'Backbone.Collection change:completed',
    'Backbone.Model visible',
  ]);
  expect(trace.sites[chain[0].site].name).toBe('Todo.toggle');
  expect(JSON.stringify(chain[0].payload)).toContain('"title":"Buy milk"');
  expect(chain[0].payload.values[1]).toBe(true);
  expect(subscriptionsOf(chain[1])).toMatchObject([
    { name: 'AppView.filterOne' },
    { name: 'AppView.render', event: 'all', wildcard: true },
  ]);
  expect(subscriptionsOf(visible)[0].name).toBe('TodoView.toggleVisible');
});

test('the subscriptions of the two removed views have ended, and no others of the app', () => {
  const ended = (view) =>
    trace.subscriptions.filter(({ name }) => name.startsWith(view)).map((each) => 'unsubscribedAt' in each);
  expect(ended('TodoView.')).toEqual([true, false, true].flatMap((each) => [each, each, each]));
  expect(ended('AppView.')).toEqual(Array(5).fill(false));
});

test('untraced, the app shows and stores the same, and triggers what the trace lists', async () => {
  const page = await browser.context.newPage();
  const backbone = 'bower_components/backbone/backbone.js';
  const counting = `window.triggered = [];
    for (const each of [Backbone.Model, Backbone.Collection, Backbone.View, Backbone.Router, Backbone.History]) {
      each.prototype.trigger = function (name) {
        triggered.push(name);
        return Backbone.Events.trigger.apply(this, arguments);
      };
    }`;
  await page.route(`**/${backbone}`, (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: readFileSync(todoMvcPath(backbone), 'utf8') + counting,
    }),
  );
  await page.addInitScript('localStorage.clear()');
  await page.goto(`${server.url}?untraced`);
  expect(await page.evaluate('typeof pubscope')).toBe('undefined');
  expect(await useTodoMvc(page)).toEqual(states);
  expect(trace.publishes.map(({ event }) => event)).toEqual(await page.evaluate('triggered'));
  expect(trace.dropped).toBe(0);
});
