import { withoutProxy } from './adapters/foreign-wrappers.ts';
import { isPrototype } from './members.ts';
import { patchMethods, type Replace } from './patch-methods.ts';

/** One call of `traceEmitter`: the object whose methods are being replaced. */
export class Tracing {
  readonly target: object;
  /** The `named` option. */
  readonly named: boolean | undefined;

  constructor(target: object, { named }: { named?: boolean | undefined } = {}) {
    this.target = target;
    this.named = named;
  }

  get isPrototype(): boolean {
    return isPrototype(this.target);
  }

  /** The emitter that a method was called on, for libraries whose methods also work detached. */
  emitterOf(self: unknown): object {
    try {
      if (!Object.prototype.isPrototypeOf.call(this.target, self as object)) return this.target;
      return withoutProxy(self as object);
    } catch {
      // A proxy that refuses unknown keys.
      return self as object;
    }
  }

  patch(names: readonly string[], replace: Replace): void {
    patchMethods(this.target, names, replace);
  }
}
