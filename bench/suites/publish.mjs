import { inChromium } from '../in-chromium.mjs';
import { atMost, printTable } from '../table.mjs';

export async function run() {
  for (const inspector of [false, true]) {
    const { buses, costs } = await inChromium('publishCosts', { inspector });
    const { floor, redux } = costs;
    const row = (name, cost, ofRedux, ofUntraced) => ({
      Case: name,
      µs: cost.toFixed(3),
      'Of Redux': ofRedux,
      'Of untraced': ofUntraced,
    });
    printTable(
      `One publish: 10 fields, 3 subscribers, 20 frames deep; ${inspector ? 'inspector attached' : 'no inspector'}`,
      [
        row('floor', floor, (floor / redux).toFixed(2)),
        row('Redux DevTools', redux, '1.00'),
        ...buses.flatMap((bus) => {
          const [untraced, traced, noStack, disabled, ignored] = [
            'untraced',
            'traced',
            'noStack',
            'disabled',
            'ignored',
          ].map((name) => costs[`${bus} ${name}`]);
          return [
            row(`${bus}, untraced`, untraced),
            row(`${bus}, 10 frames`, traced, atMost(traced / redux, 0.6)),
            row(`${bus}, stackDepth: 0`, noStack, atMost(noStack / redux, 0.3)),
            row(`${bus}, enabled: false`, disabled, '', atMost(disabled / untraced, 1.5)),
            row(`${bus}, ignored`, ignored, '', atMost(ignored / untraced, 1.5)),
          ];
        }),
      ],
    );
  }
}
