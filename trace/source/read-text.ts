import { messageOf } from './failure.ts';
import type { LoadedText, SourceLoader } from './loader.ts';

/** Reads a URL; `what` names it in the error. `data:` is decoded here, where no CSP can forbid it. */
export async function readText(
  loader: SourceLoader,
  what: string,
  url: URL | undefined,
  pageUrl: string,
): Promise<LoadedText> {
  try {
    if (!url) throw new Error('its URL is not valid');
    if (url.protocol === 'data:') return { url: url.href, text: decodeDataUrl(url.href) };
    return await loader.read(url, pageUrl);
  } catch (cause) {
    throw new Error(`${what} could not be read: ${messageOf(cause)}.`, { cause });
  }
}

export function decodeDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const body = decodeURIComponent(url.slice(comma + 1));
  if (!url.slice(0, comma).endsWith(';base64')) return body;
  const binary = atob(body);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return new TextDecoder().decode(bytes);
}

/** `<!--` is left out: it also opens a comment in a classic script. */
export function looksLikeHtml(text: string): boolean {
  return /^\s*<(?:!doctype|[a-z])/i.test(text.slice(0, 1024).replace(/^\s*<!--[^]*?-->/, ''));
}
