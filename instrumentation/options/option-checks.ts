import {
  aFunction,
  checkedApart,
  type Check,
  isBoolean,
  namesOrPatterns,
  wholeNumber,
} from './check-option.ts';

/** The options of `configure`. Apart from it, so that a plugin can check them without starting a recorder. */
export const OPTION_CHECKS: Record<string, Check> = /* @__PURE__ */ (() => ({
  enabled: isBoolean,
  console: isBoolean,
  ignore: namesOrPatterns,
  stackDepth: wholeNumber(0, 200),
  thin: isBoolean,
  followAsync: isBoolean,
  redact: checkedApart,
  describe: aFunction,
  limits: checkedApart,
}))();
