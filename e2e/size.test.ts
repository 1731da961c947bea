import { expect, test } from 'vitest';
import { bundle, bundleSizes } from '../bench/bundle-sizes.mjs';

test('an app grows by no more than its ceiling', async () => {
  for (const { entry, bytes, ceiling } of await bundleSizes()) {
    expect(bytes, entry).toBeGreaterThan(500);
    expect(bytes, entry).toBeLessThanOrEqual(ceiling);
  }
});

test('only an app that traces an emitter bundles the adapters', async () => {
  const using = (name) => bundle(`import { ${name} } from 'pubscope'; globalThis.used = ${name};`);
  for (const word of ['listenerTree', 'emitSerial', 'stopListening', 'partialObserver']) {
    expect(await using('TracedEvent')).not.toContain(word);
    expect(await using('traceEmitter')).toContain(word);
  }
});

test("only an app that calls traceWorker bundles the owner's side of it", async () => {
  const using = (name) => bundle(`import { ${name} } from 'pubscope'; globalThis.used = ${name};`);
  for (const word of ['needs a dedicated', 'did not answer', ',"frames":']) {
    expect(await using('TracedEvent')).not.toContain(word);
    expect(await using('traceWorker')).toContain(word);
  }
});
