import type { Tracing } from './tracing.ts';

/** Knows one library's emitters. It goes by their shape, since the library itself is never imported. */
export interface Adapter {
  /** `target` is an emitter or a prototype of emitters. */
  recognises(target: object): boolean;
  /** It has traffic that does not pass the emitter which it extends, so it is needed even where that is traced. */
  readonly addsToItsBase?: boolean;
  trace(tracing: Tracing): void;
}
