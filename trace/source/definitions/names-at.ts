/** What a definition's site says of the class or the handler that is defined there. */
import { isMeaningless } from '../code-fingerprint.ts';
import { fileName } from '../readable-location.ts';
import type { Resolution } from '../resolution.ts';

/** The original name of the class that a site stands for, if it is known. */
export function classNameAt(site: Resolution | null | undefined): string | undefined {
  if (site?.code === undefined) return site?.className;
  // The last part of `models.Cart`.
  const name = site.definedName?.split('.').at(-1);
  return name === undefined || isMeaningless(name) ? undefined : name;
}

/** The name of a handler that was found behind a framework's wrapper. One that has none is named for its role. */
export function handlerNameAt(site: Resolution, event: string): string {
  if (site.definedName) return site.definedName;
  const wasRead = site.excerpt !== undefined || site.mapped;
  if (!wasRead) return site.name === '(anonymous)' ? `on ${event}` : site.name;
  if (/(?:^| > )on /.test(site.name)) return site.name;
  const isInFunction = site.name !== '(top level)' && site.name !== '(anonymous)';
  const place = isInFunction ? site.name : `${fileName(site.file)}:${site.line}`;
  return `${place} > on ${event}`;
}
