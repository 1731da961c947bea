import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { traceEmitter } from '../index.ts';
import { freshRecorder, recorded } from '../testing/recorded.ts';
import { loadLibrary } from './testing/load-library.ts';

freshRecorder();

const installed = traceEmitter(createRequire(import.meta.url)('backbone'));
const bundled = traceEmitter(loadLibrary('backbone'));
const underscore = createRequire(import.meta.url)('underscore');

const below = (frames, run) => (frames === 0 ? run() : [below(frames - 1, run)]);

function namesAbove(event) {
  const { publishes, sites } = recorded();
  return publishes
    .filter((each) => each.event === event)
    .map(({ stack }) => stack.map((at) => sites[at].name));
}

test("a library under a dependency's path gets a short stack where that reaches the app", () => {
  const model = new installed.Model();
  below(60, function app() {
    model.set('near', 1);
    model.set('near', 2);
  });
  for (const names of namesAbove('change:near')) expect(names).toHaveLength(10);
  expect(namesAbove('change:near').map((names) => names.includes('app'))).toEqual([true, true]);
});

test("it gets a long one, cut soon after the app's line, whenever a short one does not", () => {
  const model = new installed.Model();
  const directly = model.set.bind(model, 'far');
  let throughLibrary = directly;
  for (let layer = 0; layer < 15; layer++) throughLibrary = underscore.compose(throughLibrary);
  below(60, function app() {
    for (const [value, set] of [directly, throughLibrary, throughLibrary, directly].entries()) set(value);
  });
  const stacks = namesAbove('change:far');
  expect(stacks.map((names) => names.indexOf('app') > 15)).toEqual([false, true, true, false]);
  expect(stacks.map((names) => names.includes('app'))).toEqual([true, true, true, true]);
  for (const names of stacks) expect(names.length).toBeLessThan(25);
});

test("in a bundle, a publish by a subscriber goes on with its cause's stack", () => {
  const bus = { ...bundled.Events };
  bus.on('first', function relay() {
    bus.trigger('second');
  });
  function one() {
    bus.trigger('first');
  }
  function other() {
    bus.trigger('first');
  }
  below(60, one);
  below(60, other);
  const causes = namesAbove('first');
  expect(causes.map((names) => [names[0], names.length])).toEqual([
    ['one', 50],
    ['other', 50],
  ]);
  const joints = namesAbove('second').map((names) => [names[0], names[names.indexOf('runSubscriber') + 1]]);
  expect(joints).toEqual([
    [expect.stringMatching(/relay$/), 'one'],
    [expect.stringMatching(/relay$/), 'other'],
  ]);
});
