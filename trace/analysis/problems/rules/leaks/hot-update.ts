import { hotVersionOf } from '../../../../source/hot-version.ts';
import { withoutQuery } from '../../../../source/readable-location.ts';
import { isFromMap } from '../../../../source/resolution.ts';
import type { SubscriptionRecord } from '../../../../store/records.ts';
import { type Copies, isLive, type Leak, subscribedTimes } from './copies.ts';
import { ownFrames, unnumbered } from './telling-names.ts';

/** The same in each version of a file, though the line may move. */
export function placeOf({ stack: { site }, name }: SubscriptionRecord): string | undefined {
  if (!site || site.library || site.resolving) return undefined;
  return [withoutQuery(site.file), site.name, unnumbered(name)].join('\n');
}

/** The scripts inside one HTML page share its URL, and are no versions of one another. */
function versionOf({ stack }: SubscriptionRecord): string | undefined {
  const site = stack.site!;
  const isOwnScript = !isFromMap(site) && /\.[cm]?[jt]sx?(?:\?|$)/.test(site.file);
  return hotVersionOf(site) ?? (isOwnScript ? site.scriptHash : undefined);
}

/** The recorder knows a script by its text, so a module that was evaluated again unchanged has the same sites. */
function wasReloadedUnchanged(copies: Copies): boolean {
  // Where a helper stands between, that may have a loop of its own.
  const direct = copies.filter((each) => ownFrames(each)[0] === each.stack.site);
  const lines = direct.map(({ stack }) => stack.site).filter((site) => site?.oncePerModule);
  return new Set(lines).size < lines.length;
}

/** A subscription of a replaced version of a module, live beside that of the version which replaced it. */
export function hotUpdate(fromOnePlace: readonly SubscriptionRecord[]): Leak | undefined {
  const copies = fromOnePlace.filter(isLive);
  if (new Set(copies.map(versionOf)).size < 2 && !wasReloadedUnchanged(copies)) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, because its module ran again, as in a hot update, and the earlier subscription stayed.`,
    remedy: 'Unsubscribe in import.meta.hot.dispose or module.hot.dispose, or in the component’s clean-up.',
  };
}
