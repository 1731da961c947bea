import type { ReadonlySignal } from '@preact/signals';
import type { ProgramEnd } from '../../trace/wire/live-messages.ts';

export type ProgramStatus =
  | { readonly kind: 'connecting' }
  | { readonly kind: 'running' }
  /** The command does not answer, and has not said that the program ended. */
  | { readonly kind: 'reconnecting' }
  | { readonly kind: 'ended'; readonly end: ProgramEnd };

/** The Node program that `pubscope run` traces. */
export interface Program {
  /** Undefined until the command has said it. */
  readonly command: ReadonlySignal<string | undefined>;
  readonly status: ReadonlySignal<ProgramStatus>;
}
