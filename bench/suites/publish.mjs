import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { buildBaseline } from '../build-baseline.mjs';
import { inChromium } from '../in-chromium.mjs';
import { STEPS } from '../page/publish-steps.js';
import { atMost, median, medianRatio, printTable } from '../table.mjs';

const LABELS = {
  traced: '10 frames',
  noStack: 'stackDepth: 0',
  disabled: 'enabled: false',
  ignored: 'ignored',
};

function costRows({ buses, costs }) {
  const { floor, redux } = costs;
  const row = (name, cost, ofRedux, ofUntraced) => ({
    Case: name,
    µs: median(cost).toFixed(3),
    'Of Redux': ofRedux,
    'Of untraced': ofUntraced,
  });
  return [
    row('floor', floor, medianRatio(floor, redux).toFixed(2)),
    row('Redux DevTools', redux, '1.00'),
    ...buses.flatMap((bus) => {
      const [untraced, traced, noStack, disabled, ignored] = ['untraced', ...Object.keys(LABELS)].map(
        (name) => costs[`${bus} ${name}`],
      );
      return [
        row(`${bus}, untraced`, untraced),
        row(`${bus}, ${LABELS.traced}`, traced, atMost(medianRatio(traced, redux), 0.6)),
        row(`${bus}, ${LABELS.noStack}`, noStack, atMost(medianRatio(noStack, redux), 0.3)),
        row(`${bus}, ${LABELS.disabled}`, disabled, '', atMost(medianRatio(disabled, untraced), 1.5)),
        row(`${bus}, ${LABELS.ignored}`, ignored, '', atMost(medianRatio(ignored, untraced), 1.5)),
      ];
    }),
  ];
}

const comparisonRows = ({ buses, costs }, commit) =>
  buses.flatMap((bus) =>
    Object.entries(LABELS).map(([name, label]) => {
      const now = costs[`${bus} ${name}`];
      const then = costs[`${bus} ${name} baseline`];
      return {
        Case: `${bus}, ${label}`,
        'Now, µs': median(now).toFixed(3),
        [`${commit}, µs`]: median(then).toFixed(3),
        Ratio: atMost(medianRatio(now, then), 1.1),
      };
    }),
  );

async function markedRows() {
  const { module } = await runnerImport(fileURLToPath(new URL('../../plugin/transform.ts', import.meta.url)));
  const marked = (step) =>
    module.transform('/step.js', step, { configure: { stackDepth: 0 } }, console.warn).code;
  const input = Object.fromEntries(Object.entries(STEPS).map(([bus, step]) => [bus, marked(step)]));
  const costs = await inChromium('markedCosts', { inspector: true, input });
  return Object.entries(costs).map(([name, cost]) => ({
    Case: name,
    µs: median(cost).toFixed(3),
    'Of Redux': name === 'redux' ? '1.00' : atMost(medianRatio(cost, costs.redux), 0.15),
  }));
}

/** `against` is a commit, whose library takes turns with the current one in the same page. */
export async function run({ against } = {}) {
  const baseline = against === undefined ? undefined : buildBaseline(against);
  try {
    for (const inspector of [false, true]) {
      const measured = await inChromium('publishCosts', { inspector, alias: baseline?.alias });
      const condition = inspector ? 'inspector attached' : 'no inspector';
      printTable(`One publish: 10 fields, 3 subscribers, 20 frames deep; ${condition}`, costRows(measured));
      if (baseline) printTable(`Against ${against}; ${condition}`, comparisonRows(measured, against));
    }
    printTable(
      'The same, with sites from the plugin and stackDepth: 0; inspector attached',
      await markedRows(),
    );
  } finally {
    baseline?.remove();
  }
}
