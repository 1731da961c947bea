import { redactUrl } from '../../redact/redact-text.ts';
import type { Frame } from '../records.ts';
import type { Settings } from '../settings.ts';
import { type CallSite, type PrepareStackTrace, type RawFrame, textFrames } from './raw-frames.ts';

const MAX_TEXT = 2000;

/** A frame as text and numbers, redacted: an inline script's URL is the page's, with whatever its query holds. */
export function describeFrame(site: RawFrame, settings: Settings): Frame['place'] {
  const redact = (text: string): string => redactUrl(text, MAX_TEXT, settings.rules);
  if (typeof site === 'string') {
    return site.replace(
      /^(.*?)((?::\d+){2}\)?)$/,
      (_, head: string, position: string) => redact(head) + position,
    );
  }
  const printed = hostText(site);
  return {
    name: settings.redactName(qualifiedName(site)),
    url: redact(site.getScriptNameOrSourceURL() ?? ''),
    line: site.getLineNumber() ?? 0,
    column: site.getColumnNumber() ?? 0,
    scriptHash: site.getScriptHash?.(),
    hostText: printed === undefined ? undefined : redact(printed),
  };
}

/** As `Cart.add`. */
function qualifiedName(site: CallSite): string {
  const name = site.getFunctionName() ?? '';
  if (name === '' || name.includes('.') || site.isToplevel() || site.isConstructor()) return name;
  const type = site.getTypeName();
  return type && type !== 'Object' ? `${type}.${name}` : name;
}

/** Test runners and loaders in Node keep their source maps to themselves, and apply them in this hook. */
function hostText(site: CallSite): string | undefined {
  if (!globalThis.process?.versions?.node) return undefined;
  try {
    const text = (Error.prepareStackTrace as PrepareStackTrace)(new Error(), [site]);
    return textFrames(text, 9).at(-1);
  } catch {
    return undefined;
  }
}
