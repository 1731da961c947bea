import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, findInSource, fixturePath, openPanel } from '../e2e/harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';
import { serveLeaflet, useLeaflet } from '../e2e/harness/real-apps.mjs';

const lineOf = (text) => findInSource(fixturePath('leaflet', 'src', 'places-map.js'), text).line;

let server, browser, panel, log, calls, trace;
const errors = [];

beforeAll(async () => {
  server = await serveLeaflet();
  browser = await openPanel(server.url);
  ({ panel } = browser);
  browser.page.on('pageerror', (error) => errors.push(error));
  log = await useLeaflet(browser.page);
  calls = await browser.page.evaluate('places.calls');
  await filter('placechosen');
  await rowsOf(panel, 'placechosen').waitFor();
  await filter('');
  ({ trace } = await downloadTrace(panel));
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const filter = (text) => panel.getByLabel('Filter', { exact: true }).fill(text);
const subscriptionOf = (name) => trace.subscriptions.find((each) => each.name === `PlacesMap.${name}`);

function receivedBy(name) {
  const { id } = subscriptionOf(name);
  return trace.publishes.filter(({ deliveries }) => deliveries.some((each) => each.subscription === id));
}

test('the flood of moves is all there, with its DOM events', async () => {
  expect(calls.move).toBeGreaterThanOrEqual(60);
  expect(receivedBy('showCentre')).toHaveLength(calls.move);
  expect(receivedBy('showPointer')).toHaveLength(calls.mousemove);
  expect(trace.dropped).toBe(0);
  expect(await panel.getByRole('status').innerText()).toContain('0 dropped');

  const dragged = receivedBy('showCentre').flatMap(({ payload }) => payload?.originalEvent ?? []);
  expect(dragged).toMatchObject(
    Array.from({ length: 60 }, (_, step) => ({
      $type: 'Event',
      class: 'MouseEvent',
      fields: { type: 'mousemove', clientX: 496 - 4 * step, clientY: 320 },
    })),
  );
});

test("the app's subscribers have their original names and lines, and `once` has ended", () => {
  const names = ['showCentre', 'showPointer', 'logView', 'logFirstDrag', 'logPlace', 'choosePlace'];
  expect(names.map((name) => trace.sites[subscriptionOf(name).site])).toMatchObject(
    names.map((name) => ({ file: 'src/places-map.js', line: lineOf(`this.${name},`), mapped: true })),
  );
  expect(names.filter((name) => subscriptionOf(name).unsubscribedAt)).toEqual(['logFirstDrag']);
});

test("a publish is placed in the app when the app caused it, else in Leaflet's own caller", () => {
  const load = trace.publishes.find(({ event }) => event === 'load');
  expect(trace.sites[load.site]).toMatchObject({ file: 'src/places-map.js', line: lineOf('.setView(') });
  expect(trace.sites[receivedBy('showCentre')[0].site]).toMatchObject({
    name: 'Drag._onDrag',
    library: true,
  });
});

test('the list and details follow a click on a marker to the event of the app', async () => {
  await filter('placechosen');
  const details = await detailsOf(panel, 'placechosen');
  expect(await textsOf(rowsOf(panel, 'placechosen'))).toEqual([
    expect.stringContaining(`L.Map PlacesMap.choosePlace places-map.js:${lineOf('.fire(')}`),
  ]);
  expect(await details.section('Payload').innerText()).toContain('name: "Harbour"');
  expect(await textsOf(details.section('Subscribers').getByRole('listitem'))).toEqual([
    expect.stringContaining(`PlacesMap.logPlace places-map.js:${lineOf('this.logPlace,')}`),
  ]);
  expect(await details.section('Cause').innerText()).toMatch(
    /click[^]*placechosen\s+in PlacesMap.choosePlace/,
  );
});

test('details show the DOM event in a payload', async () => {
  await filter('mousemove');
  const details = await detailsOf(panel, 'mousemove');
  expect(await details.section('Payload').innerText()).toMatch(/originalEvent: MouseEvent/);
});

test('the graph counts the flood on one edge', async () => {
  await filter('');
  await panel.getByRole('tab', { name: 'Graph' }).click();
  for (const name of [
    `move to PlacesMap.showCentre, ${calls.move} calls`,
    'moveend to PlacesMap.logView, 2 calls',
    'click to PlacesMap.choosePlace, 1 call',
    'PlacesMap.choosePlace to placechosen, 1 publish',
  ]) {
    await expect.poll(() => panel.getByRole('img', { name }).count(), { message: name }).toBe(1);
  }
  const internal = panel.getByRole('img', { name: /^predrag to .*_onPreDragLimit/ });
  expect(await internal.count()).toBe(0);
  await panel.getByRole('checkbox', { name: /^Library internals \d\d+ hidden/ }).check();
  await expect.poll(() => internal.count()).toBe(1);
});

test('untraced, the map ends up in the same place', async () => {
  const page = await browser.context.newPage();
  await page.goto(`${server.url}?untraced`);
  expect(await useLeaflet(page)).toEqual(log);
  expect(log).toHaveLength(4);
  expect(await page.evaluate('places.calls.move')).toBe(calls.move);
  expect(errors).toEqual([]);
});
