import { expect } from 'vitest';
import { judgeNames } from './judge-names.mjs';

/** As `[event, name, whose line subscribed]`, read from the sources of the apps and their libraries. */
const KNOWN = {
  bpmn: [
    ['commandStack.shape.create.executed', 'TaskCounter.onShapeCreated', 'app'],
    ['editor.saved', 'Toolbar.start > on editor.opened, …', 'app'],
    ['editor.saved', 'ActivityLog.follow > on editor.saved', 'app'],
    ['selection.changed', 'Toolbar.showSelection', 'app'],
    ['element.click', 'SelectionBehavior > on element.click', 'library'],
    ['commandStack.shape.resize.canExecute', 'BpmnRules.init > addRule shape.resize', 'library'],
  ],
  phaser: [
    ['pointerdown', 'Play.spawnCoin > on pointerdown', 'app'],
    ['coin-collected', 'Play.addScore', 'app'],
    ['addedtoscene', 'GameObject.addedToScene', 'library'],
    ['update', 'TweenManager.update', 'library'],
  ],
  lit: [
    ['checkout', 'ShopApp.#placeOrder', 'app'],
    ['order-placed', 'logOrder', 'app'],
    ['add-to-cart', 'document > on add-to-cart', 'app'],
  ],
  express: [
    ['order:placed', 'Inventory.reserve', 'app'],
    ['order:placed', 'createApp > on order:placed', 'app'],
    ['order:cancelled', 'refund', 'app'],
    ['end', 'onEnd', 'library'],
  ],
};

export function expectKnownNames(app, { subscriptions, sites }) {
  const found = subscriptions.map(({ event, name, site }) => [
    event,
    name,
    sites[site]?.library ? 'library' : 'app',
  ]);
  for (const known of KNOWN[app]) expect(found.filter(([event]) => event === known[0])).toContainEqual(known);
}

export function expectTellingNames(trace) {
  const { judged, failed } = judgeNames(trace);
  const names = [...new Set(failed.map(({ name }) => name))].join(', ');
  expect(failed.length / judged.length, `the share of poor names (${names})`).toBeLessThanOrEqual(0.1);
}
