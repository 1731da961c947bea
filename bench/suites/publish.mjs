import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';
import { buildBaseline } from '../build-baseline.mjs';
import { inChromium } from '../in-chromium.mjs';
import { STEPS } from '../page/publish-steps.js';
import { atMost, median, medianRatio, printTable, withinATenth } from '../table.mjs';

const LABELS = {
  traced: '10 frames',
  noStack: 'stackDepth: 0',
  disabled: 'enabled: false',
  ignored: 'ignored',
};

/** The ratios that docs/performance.md gave when the targets were set. */
const REACHED = {
  'no inspector': {
    TracedEvent: { traced: 0.83, noStack: 0.23, disabled: 1.11, ignored: 1.14 },
    eventemitter3: { traced: 0.92, noStack: 0.24, disabled: 2.17, ignored: 2.77 },
  },
  'inspector attached': {
    TracedEvent: { traced: 0.59, noStack: 0.1, disabled: 1.1, ignored: 1.11 },
    eventemitter3: { traced: 0.64, noStack: 0.13, disabled: 2.29, ignored: 2.81 },
  },
};
const REACHED_WITH_MARKS = {
  'TracedEvent, thin: true': 0.06,
  'TracedEvent, thin: false': 0.16,
  'eventemitter3, thin: true': 0.08,
  'eventemitter3, thin: false': 0.19,
};

function costRows({ buses, costs }, reached) {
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
      const untraced = costs[`${bus} untraced`];
      const caseOf = (name) => [`${bus}, ${LABELS[name]}`, costs[`${bus} ${name}`]];
      const ratio = (name, other) =>
        withinATenth(medianRatio(costs[`${bus} ${name}`], other), reached[bus][name]);
      return [
        row(`${bus}, untraced`, untraced),
        ...['traced', 'noStack'].map((name) => row(...caseOf(name), ratio(name, redux))),
        ...['disabled', 'ignored'].map((name) => row(...caseOf(name), '', ratio(name, untraced))),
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
    'Of Redux':
      name === 'redux' ? '1.00' : withinATenth(medianRatio(cost, costs.redux), REACHED_WITH_MARKS[name]),
  }));
}

/** `against` is a commit, whose library takes turns with the current one in the same page. */
export async function run({ against } = {}) {
  const baseline = against === undefined ? undefined : buildBaseline(against);
  try {
    for (const inspector of [false, true]) {
      const measured = await inChromium('publishCosts', { inspector, alias: baseline?.alias });
      const condition = inspector ? 'inspector attached' : 'no inspector';
      printTable(
        `One publish: 10 fields, 3 subscribers, 20 frames deep; ${condition}`,
        costRows(measured, REACHED[condition]),
      );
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
