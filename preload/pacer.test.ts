import { expect, test } from 'vitest';
import { Pacer } from './pacer.ts';

function paced({ canWrite = true, flush = () => {} } = {}) {
  const calls = [];
  const pacer = new Pacer({
    writeNow: () => (calls.push('write'), canWrite),
    flush: () => (calls.push('flush'), flush()),
    fallBehind: () => calls.push('behind'),
  });
  return { pacer, calls };
}

test('a record is written at once, even after a flood of thinned publishes', async () => {
  const { pacer, calls } = paced();
  for (let n = 0; n < 5000; n++) pacer.changed({ wasRepeat: true });
  pacer.changed({ wasRepeat: false });
  await Promise.resolve();
  expect(calls.filter((call) => call !== 'behind')).toEqual(['write', 'flush']);
});

test('in a lasting flood, a new publish is still written at once, and a subscription waits', async () => {
  const { pacer, calls } = paced();
  for (let n = 0; n < 5000; n++) {
    pacer.changed({ wasRepeat: true, hasNewPublish: false });
    await Promise.resolve();
  }
  calls.length = 0;
  pacer.changed({ wasRepeat: false, hasNewPublish: false });
  pacer.changed({ wasRepeat: false, hasNewPublish: true });
  expect(calls).toEqual(['behind', 'write']);
});

test('what cannot be written at once is flushed once, as the running code returns', async () => {
  const { pacer, calls } = paced({ canWrite: false });
  pacer.changed({ wasRepeat: false });
  pacer.changed({ wasRepeat: false });
  expect(calls).toEqual(['write', 'behind', 'write', 'behind']);
  await Promise.resolve();
  expect(calls.slice(4)).toEqual(['flush']);
});

test('a flush that throws reaches nobody, and the next change is flushed again', async () => {
  const { pacer, calls } = paced({ flush: () => JSON.parse('{') });
  for (let round = 0; round < 2; round++) {
    pacer.changed({ wasRepeat: true });
    await Promise.resolve();
  }
  expect(calls).toEqual(['behind', 'flush', 'behind', 'flush']);
});
