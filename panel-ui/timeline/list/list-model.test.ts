import fc from 'fast-check';
import { expect, test } from 'vitest';
import { play, traffic } from '../testing/random-traffic.ts';
import { ListModel } from './list-model.ts';

const NO_EVENTS = new Set();

/** Gives some publishes an interaction before anything else sees them, so that those of one are not neighbours. */
function withClicks(view) {
  const clicks = new Map();
  view.watch(({ added }) => {
    for (const publish of added) {
      if (publish.id % 3 === 0) continue;
      const id = 2 * Math.floor(publish.id / 12) + (publish.id % 2);
      if (!clicks.has(id)) clicks.set(id, { id, type: 'click', target: `button#${id}` });
      publish.interaction = clicks.get(id);
    }
  });
}

test('every publish has one row or is folded under its interaction, after every change', () => {
  let gathered = 0;
  const property = fc.property(traffic, fc.boolean(), fc.boolean(), (plan, folded, descending) => {
    const { view, changes } = play(plan);
    withClicks(view);
    const list = new ListModel(view);
    list.setFolded(folded);
    for (const { range, picked } of changes) {
      if (picked?.interaction) list.setOpen(picked.interaction, true);
      const rows = list.rows({ sort: { key: null, descending }, range, everyFrame: NO_EVENTS });
      const listed = Array.from({ length: rows.length }, (_, row) => rows.at(row));
      const inRange = view.publishes.filter(
        ({ time }) => !range || (time >= range.start && time <= range.end),
      );
      const clicks = new Set(inRange.map(({ interaction }) => interaction).filter(Boolean));
      const shown = inRange.filter(({ interaction }) => !interaction || list.isOpen(interaction));
      expect(listed.length).toBe(clicks.size + shown.length);
      expect([...clicks, ...shown].every((item) => listed.includes(item))).toBe(true);
      const all = [...clicks, ...view.publishes];
      expect(all.map((item) => rows.rowOf(item)).join()).toBe(all.map((item) => listed.indexOf(item)).join());
      for (const click of clicks) {
        const own = view.publishes.filter(({ interaction }) => interaction === click);
        expect(list.interactions.groupOf(click).total).toBe(
          own.reduce((sum, each) => sum + each.duration, 0),
        );
        if (!folded || !list.isOpen(click)) continue;
        const under = listed
          .slice(listed.indexOf(click) + 1)
          .slice(0, own.filter((each) => inRange.includes(each)).length);
        expect(under.every(({ interaction }) => interaction === click)).toBe(true);
        gathered += under.length;
      }
    }
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
  expect(gathered).toBeGreaterThan(200);
});
