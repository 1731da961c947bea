import type { Captured } from '../../trace/captured.ts';
import { namesSecret } from '../redact/rules.ts';
import { isTextOrNumber } from './capture-members.ts';
import { captureMember } from './capture-value.ts';
import { Capture, type CaptureSettings } from './capture.ts';

export interface Payload {
  readonly value: Captured;
  /** About its length as JSON. */
  readonly size: number;
}

/** Copies the arguments of a publish of `event`, or a value that belongs to no event. */
export function capturePayload(
  args: readonly unknown[],
  event: string | undefined,
  settings: CaptureSettings,
): Payload {
  const capture = new Capture(settings);
  const value =
    args.length < 2
      ? captureMember(capture, undefined, args[0], eventRule(capture, event, args[0]))
      : captureArguments(capture, args, event);
  return { value, size: capture.size };
}

/** An event's name is the key of a bare value: `emit('change:password', model, 'abc')`. */
const eventRule = ({ rules }: Capture, event: string | undefined, value: unknown): string | undefined =>
  isTextOrNumber(value) ? namesSecret(event, rules) : undefined;

/** They share the budget, so that a large first one does not crowd out the others. */
function captureArguments(capture: Capture, args: readonly unknown[], event: string | undefined): Captured {
  const values: Captured[] = [];
  let neighbourRule: string | undefined;
  for (const value of args) {
    if (!capture.admits(values.length)) break;
    const rule = neighbourRule ?? eventRule(capture, event, value);
    values.push(
      capture.withShare(args.length - values.length, () => captureMember(capture, undefined, value, rule)),
    );
    neighbourRule = namesSecret(value, capture.rules);
  }
  const omitted = args.length - values.length;
  if (omitted > 0) values.push({ $type: 'Cut', limit: 'breadth', omitted });
  return { $type: 'Arguments', values };
}
