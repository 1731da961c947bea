import { expect, test } from 'vitest';
import { freshRecorder } from '../../instrumentation/testing/recorded.ts';
import { publishLines, rewritten, runRewritten } from '../testing/run-rewritten.ts';

freshRecorder();

const IMPORTS = `import mitt from 'mitt'; import Emitter from 'eventemitter3';
  const use = (bus) => { bus.on('saved', heard); bus.emit('saved') };`;

test.each([
  ['cartBus', `const cartBus = mitt(); use(cartBus)`],
  ['cartBus', `const cartBus = mitt<{ saved: void }>() as unknown as Bus; use(cartBus)`],
  ['cartBus', `let cartBus; cartBus ??= /* @__PURE__ */ new Emitter; use(cartBus)`],
  ['cartBus', `const cartBus = Object.freeze(globalThis.none ?? mitt()); use(cartBus)`],
  [
    'cartBus',
    `function createBus() { const bus = mitt(); return bus } const cartBus = createBus(); use(cartBus)`,
  ],
  ['events', `new (class { constructor() { this.events = new Emitter(); use(this.events) } })()`],
  ['changes', `use(new (class { readonly changes = new Emitter<Events>() })().changes)`],
  ['changes', `new (class { #changes = mitt(); constructor() { use(this.#changes) } })()`],
  ['cartBus', `const mitt_1 = { default: mitt }; const cartBus = (0, mitt_1.default)(); use(cartBus)`],
  ['orders', `use({ orders: mitt() }.orders)`],
  ['wishList', `class Cart extends Emitter {} const wishList = new Cart(); use(wishList)`],
  [
    'wishList',
    `class Cart extends Emitter { constructor() { super(); this.on('x', heard) } } const wishList = new Cart(); use(wishList)`,
  ],
  ['ShoppingCart', `class ShoppingCart extends Emitter {} const cart = new ShoppingCart(); use(cart)`],
  ['Cart', `class Cart extends Emitter {} const emitter = new Cart(); use(emitter)`],
  ['mitt', `const e = mitt(); use(e)`],
  ['mitt', `const key = 'a'; use({ [key]: mitt() }.a)`],
])('a bus is named %s in: %s', async (name, code) => {
  await runRewritten(IMPORTS + code);
  expect(publishLines()).toEqual([`${name} saved: heard`]);
});

test('a default export is named after its file, whatever mitt is imported as', async () => {
  const app = await runRewritten(`import make from 'mitt'; export default make()`);
  (app.default as { emit(name: string): void }).emit('saved');
  expect(publishLines()).toEqual(['cart saved:']);
  expect(rewritten('/app/orders/index.ts', 'export default mitt()')).toContain('"orders"');
});

test('a subject’s event has the name of its field', async () => {
  await runRewritten(`import { Subject } from 'rxjs/internal/Subject';
    const { saved$ } = new (class { saved$ = new Subject<number>() })(); saved$.subscribe(heard); saved$.next(1)`);
  expect(publishLines()).toEqual(['saved$ saved$: heard']);
});

test('other values are made in the same order, and none of their code is run', async () => {
  const { log } = await runRewritten(`export const log = []
    class Step { constructor(name) { log.push(name) } get emit() { log.push('read') } }
    const first = new Step('a'), second = new Step(log.length)
    const { third = new Step('c') } = {}`);
  expect(log).toEqual(['a', 1, 'c']);
});

test.each([
  ['/app/a.js', `const emit = defineEmits(), font = Inter(), seen = new Map(); // const bus = mitt()`],
  ['/app/a.ts', `class Card { saved = output<number>() }`],
  [
    '/app/node_modules/a/a.js',
    `var _this = new x.EventEmitter(), ab = new Subject(); this.shape = new Shape()`,
  ],
])('%s is left as it is: %s', (path, code) => {
  expect(rewritten(path, code)).toBe(code);
});
