import { isLibraryUrl } from '../../trace/source/library-url.ts';
import type { Frame } from '../recorder/records.ts';

/** By its script's URL, so in a bundle no frame is a library's. A built-in such as `forEach` has no URL. */
export function isLibraryFrame({ place }: Frame): boolean {
  const url = typeof place === 'string' ? place : place.url;
  return url === '' || isLibraryUrl(url);
}
