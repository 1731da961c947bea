import { followAsync } from './async/follow-async.ts';
import { checkOptions } from './options/check-option.ts';
import { changeLimits, type Limits } from './options/limits.ts';
import { nameMatcher } from './options/name-matcher.ts';
import { OPTION_CHECKS } from './options/option-checks.ts';
import { consoleLog } from './recorder/console-log.ts';
import { recorder } from './recorder/recorder.ts';
import { compileRules, type RedactOptions } from './redact/rules.ts';

export interface Options {
  /** While false, nothing is captured. Default true. */
  enabled?: boolean | undefined;
  /** Logs a line for each publish and each delivery. Default false. */
  console?: boolean | undefined;
  /** Events not to capture, by their name at run time. In a string, `*` stands for any text. */
  ignore?: readonly (string | RegExp)[] | undefined;
  /** Frames kept for each publish and subscription, from 0 to 200. Default 10. */
  stackDepth?: number | undefined;
  /** Samples hot events, and counts the rest of their publishes. Default false. */
  thin?: boolean | undefined;
  /** Follows a cause across `await`, promises, timers and messages. Default false. */
  followAsync?: boolean | undefined;
  /** Rules on top of the built-in ones. */
  redact?: RedactOptions | undefined;
  /**
   * Called with each object of a payload. Returns what to record in its place, which is redacted and bounded like any
   * other value, or `undefined` to leave it.
   *
   * @example
   * describe: (value) => (value instanceof Money ? value.format() : undefined)
   */
  describe?: ((value: object) => unknown) | undefined;
  limits?: Partial<Limits> | undefined;
}

/**
 * Changes the options given and keeps the others. `ignore` and `redact` replace their earlier values.
 *
 * @throws TypeError, naming the option, if one is unknown or bad. Nothing changes then.
 * @example
 * configure({ ignore: ['mouse*'], redact: { keys: ['iban'] }, limits: { publishes: 50_000 } });
 */
export function configure(options: Options): void {
  checkOptions(options, OPTION_CHECKS, 'options');
  const { settings } = recorder;
  const { enabled, describe, ignore, stackDepth, thin, redact, limits = {} } = options;
  const changedLimits = changeLimits(settings.limits, limits, 'options.limits');
  if (redact !== undefined) {
    settings.rules = [compileRules(redact, 'options.redact')];
    settings.redaction = describeRedaction(redact);
  }
  settings.limits = changedLimits;
  if (enabled !== undefined) settings.enabled = enabled;
  if (describe !== undefined) settings.describe = describe;
  if (thin !== undefined) settings.thin = thin;
  if (stackDepth !== undefined) settings.stackDepth = stackDepth;
  if (options.console !== undefined) settings.log = options.console ? consoleLog() : undefined;
  if (ignore !== undefined) settings.ignores = ignore.length > 0 ? nameMatcher(ignore) : undefined;
  if (options.followAsync !== undefined) followAsync(options.followAsync);
  settings.revise();
  recorder.joinHub();
  recorder.stream.announceSettings();
}

/** A pattern may quote the very secret that it hides, so patterns are only counted. */
function describeRedaction({ patterns, custom, payloads, ...lists }: RedactOptions): Record<string, unknown> {
  const described: Record<string, unknown> = { patterns: patterns?.length, custom: custom && true, payloads };
  for (const [key, list] of Object.entries(lists)) described[key] = list?.map(String);
  return described;
}
