import type { Captured } from '../../trace/captured.ts';
import { settings } from '../recorder/settings.ts';
import { namesSecret, type Rules } from '../redact/rules.ts';
import { Capture, isScalar } from './capture.ts';

export const rulesWith = (own: Rules | undefined): readonly Rules[] =>
  own ? [...settings.rules, own] : settings.rules;

/** Copies a publish's arguments. `size` is about the copy's length as JSON. */
export function capturePayload(
  args: readonly unknown[],
  event: string,
  own?: Rules,
): { value: Captured; size: number } {
  const rules = rulesWith(own);
  const capture = new Capture(settings.limits, rules);
  let value: Captured;
  // An event's name is the key of a bare value: `emit('change:password', model, 'abc')`.
  if (args.length < 2)
    value = capture.member(undefined, args[0], isScalar(args[0]) ? namesSecret(event, rules) : '');
  else {
    const [values, omitted] = capture.list(args, args.length, namesSecret(event, rules), false);
    if (omitted) values.push({ $type: 'Cut', limit: 'breadth', omitted });
    value = { $type: 'Arguments', values };
  }
  return { value, size: settings.limits.payloadSize - capture.left };
}
