/**
 * `app` is a folder of stacks/apps/. `targets` are ratios to untraced; in a row that has a fixed number of
 * `publishes`, they are microseconds for each.
 */
export const ROWS = {
  bpmn: { title: 'bpmn-js: add and move 5 shapes', app: 'bpmn', targets: { default: 2, thin: 1.3 } },
  phaser: {
    title: 'Phaser: a frame with 200 moving sprites',
    app: 'phaser',
    targets: { default: 1.5, thin: 1.15 },
  },
  express: {
    title: 'express: CPU time for 1,000 requests',
    app: 'express',
    targets: { default: 2, thin: 1.3 },
  },
  emitters: {
    title: '2,000 publishes of sprites on 400 new emitters',
    app: 'phaser',
    targets: { default: 40, thin: 5 },
    publishes: 2000,
  },
};
