import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { shown, totalsOf } from './harness/app-view.mjs';
import { programFolder, startRun } from './harness/run-program.mjs';

/** A library that talks to itself a lot, through `Base`. `hooks` are the app's, and its own listeners call them. */
const library = (base) => `const Base = ${base};
const hooks = {};
function audit(model) { if (model.isBroken) throw new Error('broken model'); }
function persist(model) { hooks.saved?.(model); }
class Model extends Base {
  constructor() { super(); this.listen(); }
  listen() { this.on('save', audit); this.on('save', persist); this.once('drop', () => hooks.dropped?.()); }
  set(value) { this.emit('change', value); }
  save() { this.validate(); }
  validate() { this.emit('save', this); }
  drop() { this.dispose(); }
  dispose() { this.emit('drop'); this.off('save', audit); }
}
const store = new Model();
const cycle = (model) => { model.set(1); model.save(); model.drop(); };
exports.churn = (times) => { for (let n = 0; n < times; n++) cycle(new Model()); };
exports.make = () => [0].map(() => new Model())[0];
exports.later = (model, listener) => new Promise((done) => setImmediate(() => attach(model, listener, done)));
function attach(model, listener, done) { model.on('change', listener); cycle(model); done(); }
exports.hooks = hooks;
`;

const APP = `const { EventEmitter } = require('node:events');
const { churn, hooks, later, make } = require('models');
const shop = new EventEmitter();
async function main() {
  churn(300);
  make().emit('change', 'by the app');
  await later(make(), function onChange() {});
  hooks.saved = () => shop.emit('saved');
  make().save();
  hooks.saved = undefined;
  hooks.dropped = () => shop.emit('dropped');
  make().drop();
  hooks.dropped = undefined;
  churn(300);
  for (let n = 0; n < 400; n++) shop.emit('sold', n);
}
main();`;

const FAILING = `const { churn, make } = require('models');
churn(300);
const model = make();
model.isBroken = true;
try { model.save(); } catch ({ message }) { console.log(message); }`;

const BASES = [
  ["Node's EventEmitter", `require('node:events')`],
  ['eventemitter3', `require('eventemitter3')`],
  [
    'a bus that is traced by its methods',
    `require('pubscope').traced(class { lists = {}; on(name, listener) { (this.lists[name] ??= []).push(listener); }
      once(name, listener) { this.on(name, listener); }
      off(name, listener) { this.lists[name] = this.lists[name].filter((each) => each !== listener); }
      emit(name, value) { for (const listener of this.lists[name] ?? []) listener(value); } })`,
  ],
];

async function record(context, base, app, { thin = true } = {}) {
  const files = {
    'app.js': `require('pubscope').configure({ thin: ${thin} }); ${app}`,
    'node_modules/models/index.js': library(base),
  };
  const folder = programFolder(context, files, ['node_modules/eventemitter3']);
  symlinkSync(projectRoot, join(folder, 'node_modules/pubscope'));
  return startRun(context, folder, [process.execPath, 'app.js']).ended;
}

test.for(BASES)(
  "on %s, a library's traffic is counted, and the app's shows as it does in full",
  async ([, base], context) => {
    const [counted, whole] = await Promise.all([
      record(context, base, APP),
      record(context, base, APP, { thin: false }),
    ]);
    expect(shown(counted.trace)).toEqual(shown(whole.trace));
    expect(shown(counted.trace).map(({ publish }) => publish.split(' ')[0])).toEqual([
      ...'change change save saved drop dropped'.split(' '),
      ...Array(400).fill('sold'),
    ]);
    expect(totalsOf(counted.trace)).toEqual(totalsOf(whole.trace));
    expect(totalsOf(counted.trace)).toMatchObject({ change: 602, save: 602, drop: 602 });
    expect([whole.trace.thinned, counted.trace.dropped]).toEqual([undefined, 0]);
    expect(counted.trace.publishes.length).toBeLessThan(440);
  },
);

test("a library's own subscriptions have no record until a kept publish reaches them", async (context) => {
  const { trace } = await record(context, BASES[0][1], `require('models').churn(300);`);
  // Three samples of each event reach three models.
  expect(trace.subscriptions.filter(({ event }) => event === 'save')).toHaveLength(6);
});

test.for(BASES)(
  "on %s, a library's publish that throws is kept, with the listener at fault",
  async ([, base], context) => {
    const { trace, stdout } = await record(context, base, FAILING);
    expect(stdout).toBe('broken model\n');
    expect(shown(trace)).toEqual([
      {
        publish: 'save on Model at app.js:5',
        deliveries: [expect.stringMatching(/^audit at index.js:\d+ threw$/)],
        cause: null,
      },
    ]);
    expect(trace.publishes.find(({ deliveries }) => deliveries[0]?.error).deliveries[0].error.message).toBe(
      'broken model',
    );
    expect(totalsOf(trace).save).toBe(301);
  },
);

test("a library's method that publishes at once is the app's publish when the app calls it", async (context) => {
  const app = `const { churn, make } = require('models'); churn(300); setTimeout(() => make().set('mine'), 600);`;
  const { trace } = await record(context, BASES[0][1], app);
  expect(shown(trace)).toEqual([{ publish: 'change on Model at app.js:1', deliveries: [], cause: null }]);
});

test("an event whose listener's timer has led to the app's traffic is kept from then on", async (context) => {
  const app = `const { churn, hooks, make } = require('models'); const shop = new (require('node:events'))();
    churn(300);
    let left = 2;
    hooks.saved = () => setTimeout(() => { shop.emit('stored'); if (--left > 0) setTimeout(save); });
    const save = () => make().save();
    save();`;
  const { trace } = await record(context, BASES[0][1], app);
  expect(
    shown(trace)
      .filter(({ publish }) => publish.startsWith('stored'))
      .map(({ cause }) => cause),
  ).toEqual([null, 'save: persist at index.js:7 ok']);
});
