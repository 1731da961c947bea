import { bundleSizes } from '../bundle-sizes.mjs';
import { atMost, printTable } from '../table.mjs';

export async function run() {
  printTable(
    'What an app grows by, minified and gzipped',
    (await bundleSizes()).map(({ entry, bytes, ceiling }) => ({
      Entry: entry,
      Bytes: atMost(bytes, ceiling, 0),
    })),
  );
}
