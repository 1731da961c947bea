import { expect, onTestFinished, test, vi } from 'vitest';
import { createFileLoader } from '../trace/source/file-loader.ts';
import { StoppableResolver } from './stoppable-resolver.ts';

const frameAt = (line) => ({ name: '', url: 'file:///shop/app.js', line, column: 5 });

test('the event loop runs between the sites of one script, and stopping leaves the rest marked as unmapped', async () => {
  // Each reading of the clock is 10 ms later, as if naming were slow.
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 10));
  onTestFinished(() => clock.mockRestore());
  const resolver = new StoppableResolver(createFileLoader(async () => `bus.emit('sold');\n`.repeat(100)));
  const sites = Array.from({ length: 100 }, (_, at) => resolver.resolve(frameAt(at + 1), 'file:///shop/'));
  await sites[0];
  setImmediate(() => resolver.stop('SIGINT'));

  const settled = await Promise.all(sites);
  const finished = settled.filter(({ mapped }) => mapped).length;
  expect(settled[0]).toMatchObject({ mapped: true, name: '(top level)' });
  expect(finished).toBeLessThan(20);
  expect(resolver.left).toBe(100 - finished);
  expect(resolver.status()).toContain(`resolved ${finished} of 100 sites`);
  const interrupted = { mapped: false, line: 100, reason: expect.stringContaining('interrupted') };
  expect(settled[99]).toMatchObject(interrupted);
  expect(await resolver.resolve(frameAt(100), 'file:///shop/')).toMatchObject(interrupted);
});
