import type { Trace } from '../format.ts';
import { decode } from '../source/readable-location.ts';

/** Percent-encoded too, as a path is in a query string. */
const SLASH = String.raw`(?:[\\/]|%2F|%5C)`;
const NAME = String.raw`(?:(?!%2F|%5C)[^\\/\s"'\x60:,;)&])+`;
/** On Windows it may have spaces, which only a slash after it tells from the rest of a sentence. */
const SPACED_NAME = String.raw`(?:(?:(?!%2F|%5C)[^\\/"'\n:]){1,64}(?=${SLASH})|${NAME})`;

/** A path starts bare, in a list, in a `file:` URL or after a bundler's prefix. */
const START = String.raw`(?<=^|[\s"'\x60([<=,;:|]|file:\/\/|\/@fs|\.\.|:\/\/\/?|%3A%2F%2F|\\\\\?\\)`;

const USUAL_HOMES = [
  String.raw`(?:${SLASH}?[a-zA-Z](?::|%3A)|\/(?:mnt|cygdrive)\/[a-z])${SLASH}+(?:[uU]sers|Documents and Settings)${SLASH}+${SPACED_NAME}`,
  String.raw`(?:\/[a-z])?${SLASH}Users${SLASH}${NAME}`,
  // Without a slash after it, `/home/feed` is more likely a route.
  String.raw`(?:\/var|(?:\\\\)?wsl(?:\$|\.localhost)${SLASH}${NAME})?${SLASH}(?:home${SLASH}${NAME}|root)(?=${SLASH})`,
];

/** In Node the home is known, wherever it is. A folder such as `/` or `/app` names nobody. */
function ownHome(): string[] {
  const { HOME, USERPROFILE = HOME } = globalThis.process?.env ?? {};
  const steps = USERPROFILE?.split(/[\\/]/).filter(Boolean) ?? [];
  if (steps.length < 2) return [];
  const literal = (step: string): string =>
    `(?:${[step, encodeURI(step)].map((form) => form.replace(/[$()*+.?[\]^{|}]/g, '\\$&')).join('|')})`;
  return [String.raw`${SLASH}?${steps.map(literal).join(`${SLASH}+`)}(?![\w-])`];
}

/** On a web page these are routes, unless they end as a file's name does. */
const ROUTE = /^(\/|%2F)(?:(?:home|root)\1|Users\1(?:\d+\b|[^/%\s"']*(?:$|[\s"'])))/;
const isRoute = (path: string): boolean => ROUTE.test(path) && !/^[^\s"']*\.\w/.test(path);

/** Writes home directories, and so user names, as `~`. */
export class HomeHider {
  readonly #home: RegExp;
  /** Most text has no home, and this finds that out quickly. */
  readonly #hint: RegExp;

  constructor() {
    const own = ownHome();
    this.#home = new RegExp(`${START}(?:${[...own, ...USUAL_HOMES].join('|')})`, 'g');
    this.#hint = new RegExp([`${SLASH}(?:home|[uU]sers|root|Documents)`, ...own].join('|'));
  }

  text(text: string, onWeb = false): string {
    if (!this.#hint.test(text)) return text;
    return text
      .replace(this.#home, (home, at: number) => (onWeb && isRoute(text.slice(at, at + 500)) ? home : '~'))
      .replace(/(?<=file:\/\/|\/@fs|\.\.)~(?=[\\/])/g, '/~');
  }

  /** In a path or URL a space is part of a name, where in other text it ends one. Encoding it says so. */
  location(location: string, onWeb = false): string {
    const hidden = this.text(encodeURI(location.toWellFormed()), onWeb);
    return this.text(decode(hidden, decodeURI), onWeb);
  }

  /** A payload's JSON as a value. */
  parse(json: string, onWeb: boolean): unknown {
    if (!this.#hint.test(json)) return JSON.parse(json);
    return JSON.parse(json, (_, value: unknown) => {
      if (typeof value === 'string') return this.text(value, onWeb);
      const isFields = typeof value === 'object' && value && !Array.isArray(value);
      return isFields
        ? Object.fromEntries(Object.entries(value).map(([key, each]) => [this.text(key, onWeb), each]))
        : value;
    });
  }

  /** All of a trace but its payloads, in place. */
  hideIn(trace: Trace): void {
    const onWeb = trace.contexts.some(({ url }) => url.startsWith('http'));
    const name = (text: string): string => this.text(text, onWeb);
    if (trace.note) trace.note = name(trace.note);
    for (const context of trace.contexts) {
      context.url = this.location(context.url, context.url.startsWith('http'));
      if (context.advice) context.advice = context.advice.map(name);
      if (context.note) context.note = this.text(context.note);
    }
    for (const site of trace.sites) {
      site.name = name(site.name);
      site.file = this.location(site.file);
      if (site.reason) site.reason = this.text(site.reason);
      if (site.excerpt)
        site.excerpt = { ...site.excerpt, lines: site.excerpt.lines.map((line) => this.text(line, true)) };
    }
    for (const bus of trace.buses ?? []) bus.name = name(bus.name);
    for (const subscription of trace.subscriptions) {
      subscription.event = name(subscription.event);
      subscription.name = name(subscription.name);
      if (subscription.occasion) subscription.occasion.name = name(subscription.occasion.name);
    }
    for (const interaction of trace.interactions ?? []) interaction.target = name(interaction.target);
    for (const failure of trace.failedUnsubscribes ?? []) {
      failure.event = name(failure.event);
      if (failure.name) failure.name = name(failure.name);
    }
    for (const run of trace.thinnedRuns ?? []) run.event = name(run.event);
    for (const publish of trace.publishes) {
      publish.event = name(publish.event);
      for (const { error } of publish.deliveries) if (error) error.message = this.text(error.message);
    }
  }
}
