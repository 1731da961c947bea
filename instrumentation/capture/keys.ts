import { remembering } from '../options/remembering.ts';
import { redactLabel } from '../redact/redact-text.ts';
import { secretKeyRule } from '../redact/secret-keys.ts';

export interface KeyInfo {
  /** The key as the trace holds it: redacted, cut and escaped. */
  readonly shown: string;
  readonly changed: boolean;
  readonly size: number;
  /** The built-in rule that hides its value, if any. */
  readonly rule: string | undefined;
  /** It holds the value of a name/value pair. */
  readonly isValue: boolean;
  /** Its digits are an id, even if they happen to pass for a card number. */
  readonly isId: boolean;
  /** It holds the arguments of a command. */
  readonly isArguments: boolean;
}

/** Where a name/value pair keeps its name. */
export const NAME_KEYS = [
  'name',
  'key',
  'field',
  'fieldName',
  'type',
  'id',
  'label',
  'header',
  'path',
  'prop',
  'property',
  'attribute',
  'param',
  'Name',
  'Key',
];

/** Where an object with a list of arguments keeps the name of their command. */
export const COMMAND_KEYS = ['command', 'cmd', 'file', 'path', 'name'];

/** By the built-in rules alone, so that the answer never goes out of date. */
export const describeKey: (key: string) => KeyInfo = /* @__PURE__ */ remembering((key) => {
  // The same pattern as `ESCAPED_KEY` in the trace format.
  const shown = redactLabel(key, []).replace(/^(\$+type|\$*__proto__)$/, '$$$1');
  return {
    shown,
    changed: shown !== key,
    size: JSON.stringify(shown).length + 1,
    rule: secretKeyRule(key),
    isId: /^(?!.*[cC]ard).*(\bid|_id|I[dD])s?$/.test(key.slice(-60)),
    isArguments: /arg[sv]$/i.test(key),
    isValue: /^(new|old|prev|previous|next|current|default)?_?val(ue)?s?$/i.test(key),
  };
});
