import type { Tracing } from './tracing.ts';

/** Knows one library's emitters. It goes by their shape, since the library itself is never imported. */
export interface Adapter {
  /** `target` is an emitter or a prototype of emitters. */
  recognises(target: object): boolean;
  /** The library's traffic bypasses the emitter that it extends, so the adapter is needed even where that is traced. */
  readonly addsToItsBase?: boolean;
  /** For a library that is traced as a whole: its root object, if `target` is a part of it. The root takes the options. */
  rootOf?(target: object): object | undefined;
  trace(tracing: Tracing): void;
}
