import { redactUrl } from '../../redact/redact-text.ts';
import type { Frame } from '../records.ts';
import type { Settings } from '../settings.ts';
import { type CallSite, type PrepareStackTrace, type RawFrame, textFrames } from './raw-frames.ts';

const MAX_TEXT = 2000;
const MAX_URLS = 500;

const shownUrls = new Map<string, string>();
let shownInRevision: number | undefined;

/** A frame as text and numbers, redacted: an inline script's URL is the page's, with whatever its query holds. */
export function describeFrame(raw: RawFrame, settings: Settings): Frame['place'] {
  const redact = (text: string): string => redactUrl(text, MAX_TEXT, settings.rules);
  if (typeof raw === 'string') {
    return raw.replace(
      /^(.*?)((?::\d+){2}\)?)$/,
      (_, head: string, position: string) => redact(head) + position,
    );
  }
  const site = settings.correctSite?.(raw) ?? raw;
  const url = site.getScriptNameOrSourceURL() ?? '';
  const printed = url.startsWith('node:') ? undefined : hostText(site);
  return {
    name: settings.redactName(qualifiedName(site)),
    url: shownUrl(url, settings),
    line: site.getLineNumber() ?? 0,
    column: site.getColumnNumber() ?? 0,
    scriptHash: site.getScriptHash?.(),
    hostText: printed === undefined ? undefined : redact(printed),
  };
}

/** A script has many frames, and searching its URL for secrets is most of the cost of describing one. */
function shownUrl(url: string, { revision, rules }: Settings): string {
  if (shownInRevision !== revision || shownUrls.size >= MAX_URLS) shownUrls.clear();
  shownInRevision = revision;
  const shown = shownUrls.get(url) ?? redactUrl(url, MAX_TEXT, rules);
  if (url.length <= MAX_TEXT) shownUrls.set(url, shown);
  return shown;
}

/** As `Cart.add`. */
function qualifiedName(site: CallSite): string {
  const name = site.getFunctionName() ?? '';
  if (name === '' || name.includes('.') || site.isToplevel() || site.isConstructor()) return name;
  const type = site.getTypeName();
  return type && type !== 'Object' ? `${type}.${name}` : name;
}

let mainError: ErrorConstructor | undefined;

/** Node falls back on this one's hook in a `vm` context, and Jest 30 sets no other. */
function mainRealmError(): ErrorConstructor {
  mainError ??= process.getBuiltinModule('node:vm').runInThisContext('Error') as ErrorConstructor;
  return mainError;
}

/** Test runners and loaders in Node keep their source maps to themselves, and apply them in this hook. */
function hostText(site: CallSite): string | undefined {
  if (!globalThis.process?.versions?.node) return undefined;
  try {
    const prepare = (Error.prepareStackTrace ?? mainRealmError().prepareStackTrace) as
      | PrepareStackTrace
      | undefined;
    const text = prepare?.(Object.create(Error.prototype), [site]);
    return textFrames(text, 9).at(-1);
  } catch {
    return undefined;
  }
}
