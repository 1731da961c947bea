import { expect, test } from 'vitest';
import { bundleSizes } from '../bench/bundle-sizes.mjs';

test('an app grows by no more than its budget', async () => {
  for (const { entry, bytes, budget } of await bundleSizes()) {
    expect(bytes, entry).toBeGreaterThan(500);
    expect(bytes, entry).toBeLessThanOrEqual(budget);
  }
});
