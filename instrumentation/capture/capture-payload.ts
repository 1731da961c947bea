import type { Captured } from '../../trace/captured.ts';
import { settings } from '../recorder/settings.ts';
import { namesSecret, type Rules } from '../redact/rules.ts';
import { left, limits, resetBudget } from './budget.ts';
import { captureList, isScalar } from './capture-members.ts';
import { captureMember, resetRules } from './capture-value.ts';

export const rulesWith = (own: Rules | undefined): readonly Rules[] =>
  own ? [...settings.rules, own] : settings.rules;

let busy = false;

/**
 * Copies a publish's arguments. `size` is about the copy's length as JSON.
 * Captures share their state, so it throws if a `redact` function or a proxy's trap starts one inside another.
 */
export function capturePayload(
  args: readonly unknown[],
  event: string,
  own?: Rules,
): { value: Captured; size: number } {
  if (busy) throw new Error('pubscope: nested capture');
  const rules = rulesWith(own);
  resetBudget(settings.limits);
  resetRules(rules);
  busy = true;
  try {
    let value: Captured;
    // An event's name is the key of a bare value: `emit('change:password', model, 'abc')`.
    if (args.length < 2)
      value = captureMember(undefined, args[0], isScalar(args[0]) ? namesSecret(event, rules) : '');
    else {
      const values = captureList(args, namesSecret(event, rules), args.length);
      const omitted = args.length - values.length;
      if (omitted) values.push({ $type: 'Cut', limit: 'breadth', omitted });
      value = { $type: 'Arguments', values };
    }
    return { value, size: limits.payloadSize - left };
  } finally {
    busy = false;
  }
}
