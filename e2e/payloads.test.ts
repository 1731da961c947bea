import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';

let server, browser;

beforeAll(async () => {
  server = await serveBuild('blank');
  browser = await openPanel(server.url);
  await browser.page.evaluate(`
    document.body.innerHTML = '<button id="save">Save</button><input type="password"><iframe></iframe>';
    window.publish = (name, payload) =>
      new (class extends pubscope.TracedEvent { static eventName = name })().publish(payload);
    window.realm = frames[0];
    document.querySelector('button').__framework$fiber = { parent: document.body, secret: 'hunter2' };
  `);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const node = (value) => ({ $type: 'Node', value });
const image = (name, width, height) => ({ $type: 'Image', class: name, width, height });

async function payloadOf(name) {
  await browser.panel.getByLabel('Filter', { exact: true }).fill(name);
  await rowsOf(browser.panel, name).first().waitFor();
  return (await downloadTrace(browser.panel)).trace.publishes.find(({ event }) => event === name).payload;
}

test.each([
  ['element', `document.querySelector('button')`, node('<button#save>'), '<button#save>'],
  ['nodes', `[document, new Text('private')]`, [node('#document'), node('#text')], '#text'],
  ['svg', `document.createElementNS('http://www.w3.org/2000/svg', 'path')`, node('<path>'), '<path>'],
  ['canvas', `document.createElement('canvas')`, node('<canvas> 300×150'), '300×150'],
  ['pixels', `new ImageData(2000, 2000)`, image('ImageData', 2000, 2000), /ImageData.*2,?000/],
  ['bitmap', `await createImageBitmap(new ImageData(3, 2))`, image('ImageBitmap', 3, 2), 'ImageBitmap'],
  ['realm-global', `window`, { $type: 'Opaque', class: 'Window' }, 'Window'],
  [
    'temporal',
    `[Temporal.PlainDate.from('2031-04-05'), new realm.Temporal.Duration(0, 0, 0, 2)]`,
    [
      { $type: 'Text', class: 'Temporal.PlainDate', value: '2031-04-05' },
      { $type: 'Text', class: 'Temporal.Duration', value: 'P2D' },
    ],
    'Temporal.PlainDate "2031-04-05"',
  ],
  ['bigint', `{ id: 10n }`, { id: { $type: 'BigInt', value: '10' } }, '10n'],
  ['set', `new realm.Set(['1', '2'])`, { $type: 'Set', values: ['1', '2'] }, /Set\(2\)[^]*"2"/],
  ['foreign-node', `realm.document.body`, node('<body>'), '<body>'],
  ['getter', `{ get lazy() { throw new Error() } }`, { lazy: { $type: 'Getter' } }, /getter/i],
  [
    'file',
    `new realm.File(['abc'], 'a.txt')`,
    { $type: 'Binary', class: 'File', size: 3, name: 'a.txt' },
    'a.txt',
  ],
  [
    'headers',
    `new Headers({ Accept: 'text/html', Authorization: 'abc' })`,
    {
      $type: 'Headers',
      entries: [
        ['accept', 'text/html'],
        ['authorization', { $type: 'Redacted', rule: 'key:authorization' }],
      ],
    },
    'text/html',
  ],
])('%s arrives in the panel and the download', async (name, source, expected, shown) => {
  await browser.page.evaluate(`(async () => publish('${name}', ${source}))()`);
  expect(await payloadOf(name)).toEqual(expected);
  expect(await (await detailsOf(browser.panel, name)).section('Payload').innerText()).toMatch(shown);
});

test('a real click shows its type, target and position', async () => {
  await browser.page.evaluate(`addEventListener('click', (event) => publish('clicked', event))`);
  await browser.page.getByRole('button').click();
  expect(await payloadOf('clicked')).toMatchObject({
    $type: 'Event',
    class: 'PointerEvent',
    fields: { type: 'click', target: node('<button#save>'), clientX: expect.any(Number) },
  });
});

test('keyboard and input events do not spell out what was typed', async () => {
  await browser.page.evaluate(
    `for (const type of ['keydown', 'input']) addEventListener(type, (event) => publish('typed-' + type, event))`,
  );
  await browser.page.locator('input').press('Q');
  for (const name of ['typed-keydown', 'typed-input']) {
    expect((await payloadOf(name)).fields).toEqual({ type: name.slice(6), target: node('<input>') });
  }
});
