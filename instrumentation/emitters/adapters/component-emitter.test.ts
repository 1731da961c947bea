import Emitter2 from 'component-emitter';
import Emitter1 from 'component-emitter1';
import { describe } from 'vitest';
import { freshRecorder } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

const NAMES = ['a', 'b', 'constructor', 1];
const REMOVERS = ['off', 'removeListener', 'removeEventListener'];

describe.each([
  ['version 2', { Base: Emitter2, plain: () => new Emitter2() }],
  ['version 2 mixed in', { plain: () => Emitter2({}) }],
  ['version 1', { Base: Emitter1, plain: () => new Emitter1() }],
  ['version 1 mixed in', { plain: () => Emitter1({}) }],
])('%s', (_, form) => {
  testSameBehaviour(
    {
      ...form,
      names: NAMES,
      count: (emitter) => NAMES.flatMap((name) => emitter.listeners(name)).length,
      operations: {
        on: (emitter, { name, listener }) => emitter.on(name, listener),
        add: (emitter, { name, listener }) => emitter.addEventListener(name, listener),
        once: (emitter, { name, listener }) => emitter.once(name, listener),
        emit: (emitter, { name, data, choice }) => emitter.emit(name, ...Array(choice).fill(data)),
        emitOne: (emitter, { name, data }) => emitter.emit(name, data),
        off: (emitter, { name, listener, choice }) => emitter[REMOVERS[choice % 3]](name, listener),
        clear: (emitter, { name, choice }) => (choice ? emitter.off(name) : emitter.removeAllListeners()),
        look: (emitter, { name }) => [
          emitter.listeners(name),
          emitter.hasListeners(name),
          emitter.listenerCount?.(),
        ],
      },
    },
    50,
  );
});
