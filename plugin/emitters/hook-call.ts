import { HOOKS } from '../rewrite.ts';
import type { HookCall } from './definitions.ts';

/** A realm that is never set up keeps no more than these. */
const MAX_WAITING = 1000;

/** A bundler may run a chunk before the set-up, which then makes the calls that have waited for it. */
export function hookCall(hook: 'emitter' | 'usualBus', ...rest: boolean[]): HookCall {
  const wait = `(...a)=>((${HOOKS}Waiting??=[]).length<${MAX_WAITING}&&${HOOKS}Waiting.push({${hook}:a}),a[0])`;
  return [`(${HOOKS}?.${hook}??(${wait}))(`, `${rest.map((value) => `,${value}`).join('')})`];
}

export const heldCall = (holder: string): HookCall => [
  `(${HOOKS}?.held??(v=>v))(`,
  `,${JSON.stringify(holder)})`,
];
