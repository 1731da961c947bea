import TinyEmitter from 'tiny-emitter';
import { freshRecorder } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

testSameBehaviour({
  Base: TinyEmitter,
  names: ['a', 'b', Symbol('c')],
  plain: () => new TinyEmitter(),
  count: ({ e = {} }) => Reflect.ownKeys(e).flatMap((name) => e[name]).length,
  operations: {
    on: (emitter, { name, listener, context }) => emitter.on(name, listener, context),
    once: (emitter, { name, listener, context }) => emitter.once(name, listener, context),
    emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
    off: (emitter, { name, listener, choice }) => emitter.off(name, choice ? listener : undefined),
  },
});
