import { readFileSync } from 'node:fs';
import { SourceMapConsumer } from 'source-map-js';
import { expect, onTestFinished, test } from 'vitest';
import { textFrames } from '../instrumentation/recorder/stacks/raw-frames.ts';
import { parseFrame } from '../trace/source/parse-frame.ts';
import { openWebKit } from './harness/open-webkit.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';
import { serveApp } from './harness/serve-app.mjs';

const EVENTS = 'mitt eventemitter3 events backbone home-made dispatched bubbled prices Saved'.split(' ');

test('in WebKit, publishes and subscriptions have their lines in spite of tail calls', async () => {
  const lines = readFileSync(appPath('buses', 'src/main.js'), 'utf8').split('\n');
  const expected = EVENTS.map((event) => {
    const published = lines.findLastIndex((line) => line.includes(`'${event}'`)) + 1;
    return { event, published: `src/main.js:${published}`, subscribed: [`src/main.js:${published - 1}`] };
  });
  const server = await serveApp('buses');
  onTestFinished(() => server.close());
  const webKit = await openWebKit();
  await webKit.goto(server.url);
  await expect.poll(() => webKit.evaluate('typeof exportTrace')).toBe('function');
  const { publishes, subscriptions, sites } = JSON.parse(
    await webKit.evaluate('exportTrace().then(JSON.stringify)'),
  );
  const placeOf = ({ site }) => `${sites[site]?.file}:${sites[site]?.line}`;
  expect(
    publishes.map((publish) => ({
      event: publish.event,
      published: placeOf(publish),
      subscribed: subscriptions.filter(({ event }) => event === publish.event).map(placeOf),
    })),
  ).toEqual(expected);
});

const HERMES_FOLDERS = { linux: 'linux64-bin', darwin: 'osx-bin', win32: 'win64-bin' };
const hermes = installed(`hermes-engine-cli/${HERMES_FOLDERS[process.platform]}/hermes`);

const PROGRAM = `function publish() {
  print(new Error('at 10:30').stack);
}
function save() {
  [1].forEach(function () {
    publish();
  });
}
save();`;

const CALLS = [
  { name: 'publish', line: 2 },
  { name: '', line: 6 },
  { name: 'save', line: 5 },
  { name: '', line: 9 },
];

async function framesFromHermes(app, file) {
  const { code, output } = await app.run([file], hermes);
  expect(code, output).toBe(0);
  return textFrames(output, 10).map(parseFrame);
}

test("Hermes's stack text gives the lines of a script", async () => {
  const app = scratchProject({ 'my app.js': PROGRAM });
  expect(await framesFromHermes(app, 'my app.js')).toMatchObject(
    CALLS.map((call) => ({ ...call, url: 'my app.js' })),
  );
});

test("Hermes's stack text for bytecode gives positions that its source map knows", async () => {
  const app = scratchProject({ 'app.js': PROGRAM });
  const compile = ['-w', '-emit-binary', '-O', '-output-source-map', '-out', 'app.hbc', 'app.js'];
  expect(await app.run(compile, hermes)).toMatchObject({ code: 0 });
  const map = new SourceMapConsumer(app.readJson('app.hbc.map'));
  const frames = await framesFromHermes(app, 'app.hbc');
  expect(
    frames.map(({ name, url, line, column }) => ({
      name,
      url,
      line: map.originalPositionFor({ line, column: column - 1 }).line,
    })),
  ).toEqual(CALLS.map((call) => ({ ...call, url: 'app.hbc' })));
});
