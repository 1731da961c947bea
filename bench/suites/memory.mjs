import { inChromium } from '../in-chromium.mjs';
import { atMost, printTable } from '../table.mjs';

const row = (name, { early, late }) => ({
  Work: name,
  'After 100,000, MB': (early / 1e6).toFixed(2),
  'After 1,000,000, MB': (late / 1e6).toFixed(2),
  Ratio: atMost(late / early, 1.1),
});

export async function run() {
  const publishes = await inChromium('publishMemory');
  const pairs = await inChromium('subscriptionMemory');
  printTable("The page's heap", [row('publishes', publishes), row('subscribe and unsubscribe', pairs)]);
  const { kept, dropped } = publishes;
  console.log(`\n${kept} kept and ${dropped} dropped: ${kept + dropped === 1e6 ? 'exact' : 'NOT EXACT'}.`);
}
