import { afterAll, beforeAll, expect, test } from 'vitest';
import { SECRET_TEXTS } from '../instrumentation/testing/secrets.ts';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { downloadTrace, openPanel, serveStatic } from './harness/index.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';

const S = 'Vb4Nq8Tz6Wk';
const SECRETS = [S, ...SECRET_TEXTS.map(({ secret }) => secret)];
const STATE = encodeURIComponent(JSON.stringify({ password: S }));
const ADDRESS = `reset/${S}@example.com/?step=2&token=${S}&state=${STATE}#access_token=${S}`;

// The script is inline, so that every stack frame has the page's URL.
const PAGE = `<!doctype html><title>Account</title><script type="module">
import { configure, TracedEvent } from '/pubscope.js';
configure({ console: true, redact: { keys: ['iban'], paths: ['home.street'], patterns: [/acct-\\w+/] } });
window.send = function send(eventName, payload, failure) {
  const event = new (class extends TracedEvent {
    static eventName = eventName;
    static redact = { custom: (value, path) => path[0] === 'note' };
  })();
  event.subscribe(function receive() {
    if (failure) throw new Error(failure);
  });
  try {
    event.publish(payload);
  } catch {}
};
</script>`;

let server, browser, panel;
const printed = [];

function expectNoSecret(text) {
  expect(
    SECRETS.filter((secret) => text.includes(secret.slice(0, 9)) || text.includes(secret.slice(-9))),
  ).toEqual([]);
}

beforeAll(async () => {
  server = await serveStatic(`${projectRoot}/dist`, {
    intercept: ({ url }, response) =>
      url.startsWith('/reset/') && !!response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE),
  });
  browser = await openPanel(server.url + ADDRESS);
  ({ panel } = browser);
  browser.page.on('console', (message) => printed.push(message.text()));
  const publishes = [
    ['Keyed', { user: 'kept', password: S, iban: S, account: `acct-${S}`, note: S, home: { street: S } }],
    ['Shaped', Object.fromEntries(SECRET_TEXTS.map(({ text }, index) => [`text${index}`, text]))],
    [`Invited ${S}@example.com`, 1],
    ['Failed', 2, `401 for /me?api_key=${S}`],
  ];
  await browser.page.evaluate((all) => all.forEach((each) => window.send(...each)), publishes);
  await rowsOf(panel, 'Failed').waitFor();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('the panel names the rule that hid each value, and holds no secret', async () => {
  const expected = {
    Keyed: [
      /user: "kept"/,
      /password: redacted: key:password/,
      /iban: redacted: redact.keys/,
      /account: "? ?redacted: redact.patterns/,
      /note: redacted: redact.custom/,
      /street: redacted: redact.paths/,
    ],
    Shaped: SECRET_TEXTS.map(
      ({ rule }, index) => new RegExp(`text${index}: ((?!text\\d).)*redacted: ${rule}`),
    ),
    Invited: [/Invited \W?redacted: ?email/],
    Failed: [/401 for \/me\?api_key= ?\W?redacted: ?key:apikey/],
  };
  for (const [event, patterns] of Object.entries(expected)) {
    const { details } = await detailsOf(panel, event);
    for (const pattern of patterns)
      await expect.poll(async () => (await details.innerText()).replace(/\s+/g, ' ')).toMatch(pattern);
    expectNoSecret(await panel.content());
  }
});

test('the download holds no secret, and keeps the rest of the page URL', async () => {
  const { name, text, trace } = await downloadTrace(panel);
  expect(trace.publishes).toHaveLength(4);
  expect(trace.contexts[0].url).toContain(
    '/reset/[redacted:email]/?step=2&token=[redacted:key:token]&state=',
  );
  expectNoSecret(name + text);
});

test('the console output holds no secret', async () => {
  const lines = () => printed.filter((line) => line.includes('[pubscope]'));
  await expect.poll(lines).toHaveLength(8);
  expect(lines().at(-1)).toContain('api_key=[redacted:key:apikey]');
  expectNoSecret(printed.join('\n'));
});
