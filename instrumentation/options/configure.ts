import { consoleLog } from '../recorder/console-log.ts';
import { joinHub } from '../recorder/hub.ts';
import { type Limits } from '../recorder/limits.ts';
import { settings } from '../recorder/settings.ts';
import { refresh } from '../recorder/stream.ts';
import { compileRules, type RedactOptions } from '../redact/rules.ts';
import { type Check, checkOptions, is, isBoolean, isRegExp, isText, listOf } from './check-option.ts';
import { nameMatcher } from './name-matcher.ts';

export interface Options {
  /** While false, nothing is captured. Default true. */
  enabled?: boolean | undefined;
  /** Logs a line for each publish and each delivery. Default false. */
  console?: boolean | undefined;
  /** Events not to capture, by their name at run time. In a string, `*` stands for any text. */
  ignore?: readonly (string | RegExp)[] | undefined;
  /** Frames kept for each publish and subscription, from 0 to 200. Default 10. */
  stackDepth?: number | undefined;
  /** Rules on top of the built-in ones. */
  redact?: RedactOptions | undefined;
  limits?: Partial<Limits> | undefined;
}

const whole = (min: number, max: number): Check =>
  is(`a whole number from ${min} to ${max}`, (n) => Number.isInteger(n) && min <= +n! && +n! <= max);

const checkedApart: Check = () => false;

/**
 * Changes the options given and keeps the others. `ignore` and `redact` replace their earlier values.
 *
 * @throws TypeError, naming the option, if one is unknown or bad. Nothing changes then.
 * @example
 * configure({ ignore: ['mouse*'], redact: { keys: ['iban'] }, limits: { publishes: 50_000 } });
 */
export function configure(options: Options): void {
  checkOptions(
    options,
    {
      enabled: isBoolean,
      console: isBoolean,
      ignore: listOf('strings and regular expressions', (item) => isText(item) || isRegExp(item)),
      stackDepth: whole(0, 200),
      redact: checkedApart,
      limits: checkedApart,
    },
    'options',
  );
  const { enabled, ignore, stackDepth, redact, limits = {} } = options;
  checkOptions(
    limits,
    {
      depth: whole(1, 50),
      breadth: whole(1, 100_000),
      stringLength: whole(1, 1_000_000),
      payloadSize: whole(1000, 1_000_000),
      deliveries: whole(1, 20_000),
      publishes: whole(1, 10_000_000),
      bufferSize: whole(10_000, 1_000_000_000),
    } satisfies Record<keyof Limits, Check>,
    'options.limits',
  );
  if (redact !== undefined) {
    settings.rules = [compileRules(redact, 'options.redact')];
    settings.redaction = describeRedaction(redact);
  }
  settings.enabled = enabled ?? settings.enabled;
  settings.stackDepth = stackDepth ?? settings.stackDepth;
  if (options.console !== undefined) settings.log = options.console ? consoleLog : undefined;
  if (ignore) settings.ignores = ignore.length > 0 ? nameMatcher(ignore) : undefined;
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  settings.limits = { ...settings.limits, ...Object.fromEntries(given) };
  joinHub();
  refresh();
}

/** A pattern may quote the very secret that it hides, so patterns are only counted. */
function describeRedaction({ patterns, custom, payloads, ...lists }: RedactOptions): Record<string, unknown> {
  const described: Record<string, unknown> = { patterns: patterns?.length, custom: custom && true, payloads };
  for (const [key, list] of Object.entries(lists)) described[key] = list?.map(String);
  return described;
}
