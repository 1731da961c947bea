import EventEmitter from 'eventemitter3';
import { freshRecorder } from '../../../testing/recorded.ts';
import { testSameBehaviour } from '../../testing/differential-suite.ts';

freshRecorder();

testSameBehaviour({
  Base: EventEmitter,
  names: ['a', 'b', Symbol('c')],
  plain: () => new EventEmitter(),
  count: (emitter) => emitter.eventNames().reduce((sum, name) => sum + emitter.listenerCount(name), 0),
  operations: {
    on: (emitter, { name, listener, context }) => emitter.on(name, listener, context),
    addListener: (emitter, { name, listener, choice }) =>
      emitter.addListener(name, choice ? listener : 'no function'),
    once: (emitter, { name, listener, context }) => emitter.once(name, listener, context),
    emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice + 1).fill(data)),
    emitNothing: (emitter, { name }) => emitter.emit(name),
    off: (emitter, { name, listener, context, choice }) =>
      choice ? emitter.off(name, listener, context) : emitter.removeListener(name, listener, context, true),
    clear: (emitter, { name, choice }) =>
      choice > 2 ? emitter.off(name) : emitter.removeAllListeners(choice ? name : undefined),
    look: (emitter, { name }) => [emitter.listeners(name), emitter.listenerCount(name), emitter.eventNames()],
  },
});
