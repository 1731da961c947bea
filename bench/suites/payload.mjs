import { inChromium } from '../in-chromium.mjs';
import { atMost, median, medianRatio, printTable } from '../table.mjs';

export async function run() {
  printTable(
    'One publish of a large payload',
    Object.entries(await inChromium('payloadSizes')).map(([kind, { small, large }]) => ({
      Payload: kind,
      '10,000 elements, µs': median(small).toFixed(1),
      '1,000,000 elements, µs': median(large).toFixed(1),
      Ratio: atMost(medianRatio(large, small), 2),
    })),
  );
}
