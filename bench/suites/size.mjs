import { bundleSizes } from '../bundle-sizes.mjs';
import { atMost, printTable } from '../table.mjs';

export async function run() {
  printTable(
    'What an app grows by, minified and gzipped',
    (await bundleSizes()).map(({ entry, bytes, target, ceiling }) => ({
      Entry: entry,
      Bytes: atMost(bytes, target, 0),
      'Ceiling in CI': ceiling,
    })),
  );
}
