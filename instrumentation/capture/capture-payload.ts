import type { Captured } from '../../trace/captured.ts';
import { namesSecret } from '../redact/rules.ts';
import { stricter } from '../redact/secret-keys.ts';
import { Capture, type CaptureSettings, TAG_SIZE } from './capture.ts';
import { copyMember } from './copy-member.ts';
import { copyRootInPart, copyStub } from './copy-part.ts';
import { copyWhole } from './copy-whole.ts';
import { place, placeBest } from './place-member.ts';
import { isTextOrNumber, keyless, listInOrder, type Member } from './members.ts';
import { isReference } from './read-contents.ts';
import { lookForMobx } from './values/mobx-tracking.ts';

export interface Payload {
  readonly value: Captured;
  /** About its length as JSON. */
  readonly size: number;
}

/** Copies the arguments of a publish of `event`, or a value that belongs to no event: redacted, and within the limits. */
export function capturePayload(
  args: readonly unknown[],
  event: string | undefined,
  settings: CaptureSettings,
): Payload {
  if (args.some(isReference)) lookForMobx();
  const capture = new Capture(settings);
  const value = args.length < 2 ? copyOne(capture, args[0], event) : copyArguments(capture, args, event);
  return { value, size: capture.size };
}

/** An event's name is the key of a bare value: `emit('change:password', model, 'abc')`. */
const eventRule = ({ settings }: Capture, event: string | undefined, value: unknown): string | undefined =>
  isTextOrNumber(value) ? namesSecret(event, settings.rules) : undefined;

function copyOne(capture: Capture, value: unknown, event: string | undefined): Captured {
  const root = keyless(value, eventRule(capture, event, value));
  for (const copy of [copyWhole, copyRootInPart]) {
    const copied = capture.attempt(capture.spare, () => copyMember(capture, root, copy));
    if (copied !== undefined) return copied;
  }
  return { $type: 'Cut', limit: 'budget' };
}

/** Each is a root. They share the budget, so that a large first one does not crowd out the others. */
function copyArguments(capture: Capture, args: readonly unknown[], event: string | undefined): Captured {
  const members = listInOrder(capture, args, (value, rule) =>
    keyless(value, stricter(rule, eventRule(capture, event, value))),
  );
  capture.spend(2 * TAG_SIZE);
  const values =
    capture.attempt(capture.spare, () => copyAllWhole(capture, members)) ??
    copyEachAsItFits(capture, members);
  const omitted = args.length - values.length;
  if (omitted > 0)
    values.push({ $type: 'Cut', limit: values.length < members.length ? 'budget' : 'breadth', omitted });
  return { $type: 'Arguments', values };
}

function copyAllWhole(capture: Capture, members: readonly Member[]): Captured[] | undefined {
  const values: Captured[] = [];
  for (const member of members) {
    const copy = copyMember(capture, member, copyWhole);
    if (copy === undefined || capture.spare < 0) return undefined;
    values.push(copy);
  }
  return values;
}

function copyEachAsItFits(capture: Capture, members: readonly Member[]): Captured[] {
  const values: Captured[] = [];
  for (const [index, member] of members.entries()) {
    const isPlaced = placeBest(capture, member, members.length - index - 1, copyRootInPart);
    if (!isPlaced) place(capture, member, capture.spare, copyStub);
    if (member.copy === undefined) break;
    values.push(member.copy);
  }
  return values;
}
