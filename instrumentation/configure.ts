import { followAsync } from './async/follow-async.ts';
import { BundleOptions } from './bundle-options.ts';
import { checkOptions } from './options/check-option.ts';
import { changeLimits, type Limits } from './options/limits.ts';
import { OPTION_CHECKS } from './options/option-checks.ts';
import { consoleLog } from './recorder/console-log.ts';
import { recorder } from './recorder/recorder.ts';
import type { RedactOptions } from './redact/rules.ts';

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

const ownBundle = /* @__PURE__ */ new BundleOptions();

/**
 * Changes the options given and keeps the others. `ignore` and `redact` replace their earlier values.
 *
 * @throws TypeError, naming the option, if one is unknown or bad. Nothing changes then.
 * @example
 * configure({ ignore: ['mouse*'], redact: { keys: ['iban'] }, limits: { publishes: 50_000 } });
 */
export function configure(options: Options): void {
  configureBundle(ownBundle, options);
}

/** `configure`, as called by one of the bundles that share this copy's recorder. */
export function configureBundle(bundle: BundleOptions, options: Options): void {
  changeSettings(options, bundle);
  if (options.followAsync !== undefined) followAsync(options.followAsync);
  recorder.joinHub();
  recorder.stream.announceSettings();
}

/** The part of `configure` that touches nothing outside this copy of the library. */
export function changeSettings(options: Options, bundle = ownBundle): void {
  checkOptions(options, OPTION_CHECKS, 'options');
  const { settings } = recorder;
  const { enabled, stackDepth, thin, limits = {} } = options;
  const changedLimits = changeLimits(settings.limits, limits, 'options.limits');
  bundle.change(options);
  settings.limits = changedLimits;
  if (enabled !== undefined) settings.enabled = enabled;
  if (thin !== undefined) settings.thin = thin;
  if (stackDepth !== undefined) settings.stackDepth = stackDepth;
  if (options.console !== undefined) settings.log = options.console ? consoleLog() : undefined;
  settings.revise();
}
