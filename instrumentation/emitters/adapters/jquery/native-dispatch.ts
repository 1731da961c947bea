/** An event from the browser is one publish, however many elements with handlers it passes. */
import type { Publish, Subscription } from '../../../recorder/records.ts';
import { beginNamed, resumed } from '../../try-publish.ts';

const dispatches = new WeakMap<object, NativeDispatch>();

export class NativeDispatch {
  readonly #event: object;
  readonly #passed = new WeakSet<object>();
  /** By name, since jQuery makes a `mouseenter` of a `mouseover`. */
  readonly #publishes = new Map<string, Publish | undefined>();

  private constructor(event: object) {
    this.#event = event;
  }

  /** An event passes an element once, so a second time means that it was dispatched again. */
  static reaching(element: object, event: object): NativeDispatch {
    const known = dispatches.get(event);
    const dispatch = known && !known.#passed.has(element) ? known : new NativeDispatch(event);
    dispatches.set(event, dispatch);
    dispatch.#passed.add(element);
    return dispatch;
  }

  /** Begins or resumes the publish that reaches a subscription. The caller pauses it. */
  enter({ bus, event: name }: Subscription): Publish | undefined {
    if (this.#publishes.has(name)) {
      const known = this.#publishes.get(name);
      return known && resumed(known);
    }
    const publish = beginNamed(bus, name, [this.#event], undefined);
    this.#publishes.set(name, publish);
    return publish;
  }
}
