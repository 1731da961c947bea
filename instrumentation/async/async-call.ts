import { currentOrigin } from '../recorder/origin.ts';
import type { Origin } from '../recorder/records.ts';
import { variableStorage } from './origin-storage.ts';
import { steppedIterable } from './stepped-iterable.ts';

/**
 * One call of a rewritten async function, which tells it wherever it stops and goes on. A method returns the value
 * that it is given, so that it can stand around an expression.
 */
export class AsyncCall {
  /** `called`: it runs on its caller's stack, and with its caller's origin. `resumed`: it has swapped in its own. */
  #state: 'called' | 'suspended' | 'resumed' = 'called';
  #origin: Origin | undefined;
  #outer: Origin | undefined;

  /** Before it awaits. */
  suspend<Value>(value?: Value): Value | undefined {
    if (this.#state === 'resumed') variableStorage.swap(this.#outer);
    else if (this.#state === 'called') this.#origin = currentOrigin();
    this.#state = 'suspended';
    return value;
  }

  /** Wherever it may be going on after an await, which a `catch` and a `finally` may too. */
  resume<Value>(value?: Value): Value | undefined {
    if (this.#state === 'suspended') {
      this.#outer = variableStorage.swap(this.#origin);
      this.#state = 'resumed';
    }
    return value;
  }

  /** As it ends or yields. A generator goes on for whoever asks for its next value. */
  leave<Value>(value?: Value): Value | undefined {
    if (this.#state === 'resumed') variableStorage.swap(this.#outer);
    this.#state = 'called';
    return value;
  }

  /** For `for await`, which awaits after each call of the iterator. */
  iterate(iterable: unknown): unknown {
    return steppedIterable(iterable, { before: () => this.resume(), after: () => this.suspend() });
  }

  /** For `yield*`, which does too, but makes each call after the first for whoever asks for a value. */
  delegate(iterable: unknown): unknown {
    const before = (): void => {
      if (this.#state === 'suspended') this.leave();
    };
    return steppedIterable(iterable, { before, after: () => this.suspend() });
  }

  /** Declared after an `await using`, it is disposed of just before that awaits. */
  suspender(): object {
    // Compilers use the registered symbol where the engine has none.
    const dispose: symbol = Reflect.get(Symbol, 'dispose') ?? Symbol.for('Symbol.dispose');
    return { [dispose]: () => this.suspend() };
  }
}
