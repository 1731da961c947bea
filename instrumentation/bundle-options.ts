import type { CaptureSettings } from './capture/capture.ts';
import { nameMatcher } from './options/name-matcher.ts';
import { recorder } from './recorder/recorder.ts';
import { compileRules, type RedactOptions, type Rules } from './redact/rules.ts';

interface Given {
  readonly redact?: RedactOptions | undefined;
  readonly ignore?: readonly (string | RegExp)[] | undefined;
  readonly describe?: CaptureSettings['describe'];
}

const bundles = new Set<BundleOptions>();

/**
 * One bundle's options that keep data out of a trace. The recorder cannot tell which bundle a publish is from, so it
 * obeys those of all the bundles that share it, and each bundle can replace only its own.
 */
export class BundleOptions {
  #redaction: { readonly options: RedactOptions; readonly rules: Rules } | undefined;
  #ignore: Given['ignore'];
  #describe: Given['describe'];

  /** @throws TypeError for a bad `redact`. Nothing changes then. */
  change({ redact, ignore, describe }: Given): void {
    if (redact !== undefined)
      this.#redaction = { options: redact, rules: compileRules(redact, 'options.redact') };
    bundles.add(this);

    const { settings } = recorder;
    const all = [...bundles];
    const redactions = all.flatMap((bundle) => bundle.#redaction ?? []);
    // `except` shows what would be hidden, so it holds only for a key that every bundle lists.
    const exempts = (key: string): boolean => all.every((bundle) => bundle.#redaction?.rules.exempts(key));
    settings.rules = redactions.map(({ rules }) => ({ ...rules, exempts }));
    if (redactions.length > 0)
      settings.redaction = describeRedaction(redactions.map(({ options }) => options));

    if (ignore) {
      this.#ignore = ignore;
      const ignored = all.flatMap((bundle) => bundle.#ignore ?? []);
      settings.ignores = ignored.length > 0 ? nameMatcher(ignored) : undefined;
    }
    if (describe) {
      this.#describe = describe;
      const describers = all.flatMap((bundle) => bundle.#describe ?? []);
      settings.describe = describers.length > 1 ? (value) => firstDescription(describers, value) : describe;
    }
  }
}

function firstDescription(describers: readonly ((value: object) => unknown)[], value: object): unknown {
  for (const describe of describers) {
    const description = describe(value);
    if (description !== undefined) return description;
  }
  return undefined;
}

/** A pattern may quote the very secret that it hides, so patterns are only counted. */
function describeRedaction(all: readonly RedactOptions[]): Record<string, unknown> {
  const described: { patterns?: number; custom?: true; payloads?: boolean } = {};
  const names: Record<string, string[]> = {};
  for (const { patterns, custom, payloads, ...lists } of all) {
    if (patterns) described.patterns = (described.patterns ?? 0) + patterns.length;
    if (custom) described.custom = true;
    if (payloads !== undefined) described.payloads = payloads && described.payloads !== false;
    for (const [key, list] of Object.entries(lists)) {
      if (list) names[key] = [...new Set([...(names[key] ?? []), ...list.map(String)])];
    }
  }
  return { ...described, ...names };
}
