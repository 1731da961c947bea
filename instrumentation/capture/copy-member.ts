/** Puts each member past the rules that may hide it whole. */
import type { Captured } from '../../trace/captured.ts';
import { ALLOW_LIST, hidingRule, isExempt } from '../redact/rules.ts';
import type { Capture, Copy } from './capture.ts';
import { hidden } from './copy-leaf.ts';
import { isTextOrNumber, keyless, type Member } from './members.ts';
import { GETTER } from './own-value.ts';
import { isReference, readContents, targetOf } from './read-contents.ts';

export function copyMember(capture: Capture, member: Member, copy: Copy): Captured | undefined {
  capture.spend(member.keySize);
  if (!member.entry) return copyUnlessHidden(capture, member, copy);
  const key = copyEntryKey(capture, member.entry.key, member.step!, copy);
  if (key === undefined) return undefined;
  const value = copyUnlessHidden(capture, member, copy);
  return value === undefined ? undefined : [key, value];
}

/** A key is data too, so an allow-list has to name it. */
function copyEntryKey(capture: Capture, key: unknown, step: string, copy: Copy): Captured | undefined {
  const { rules } = capture.settings;
  const isLabel = isTextOrNumber(key) && hidingRule(rules, [...capture.path, step], undefined) !== ALLOW_LIST;
  return isLabel ? copy(capture, key) : copyUnlessHidden(capture, keyless(key, undefined, step), copy);
}

function copyUnlessHidden(
  capture: Capture,
  { step, value, rule, isId, command }: Member,
  copy: Copy,
): Captured | undefined {
  if (value === GETTER) {
    capture.spend(20);
    return { $type: 'Getter' };
  }
  capture.isUnderId = isId;
  capture.command = command;
  if (!capture.hasRules) return rule ? hidden(capture, rule) : copy(capture, value);

  if (step !== undefined) capture.path.push(step);
  const hiddenBy = ruleFor(capture, value, rule);
  const captured = hiddenBy ? hidden(capture, hiddenBy) : copy(capture, value);
  if (step !== undefined) capture.path.pop();
  return captured;
}

/** The rule that hides the value at the capture's path, when the app has rules of its own. */
function ruleFor(capture: Capture, value: unknown, keyRule: string | undefined): string | undefined {
  const { settings, path } = capture;
  const appRule = hidingRule(settings.rules, path, value);
  // An allow-list lets containers through, to reach the keys inside them.
  if (appRule === ALLOW_LIST && !keyRule && isContainer(capture, value)) return undefined;
  if (appRule) return appRule;
  return isExempt(path.at(-1), settings.rules) ? undefined : keyRule;
}

function isContainer({ settings }: Capture, value: unknown): boolean {
  if (!isReference(value)) return false;
  const { kind } = readContents(targetOf(value), settings);
  return kind === 'fields' || kind === 'items' || kind === 'entries';
}
