/** Makes a container's copy out of the copies of its members. */
import type { Captured, Fields, Tagged } from '../../trace/captured.ts';
import { TAG_SIZE } from './capture.ts';
import type { Container } from './contents.ts';
import type { Listing } from './members.ts';

const MAX_FAST_FIELDS = 12;
const BRACKETS = 3;
/** For `omitted`, `stale` and `preview`. */
const MARKS_SIZE = 50;

const isBare = ({ $type, className }: Container): boolean =>
  $type === 'Array' || ($type === 'Object' && className === undefined);

/** What a container takes besides its members, if it has them all. */
export const wholeFrameSize = (contents: Container): number =>
  isBare(contents) ? BRACKETS : TAG_SIZE + (contents.className?.length ?? 0);

/** The same if it may have to say what it left out. */
export const partFrameSize = (contents: Container): number =>
  (contents.$type === 'Array' ? 10 : TAG_SIZE) + MARKS_SIZE + (contents.className?.length ?? 0);

export function assemble({ contents, members, unlisted, isStale }: Listing, isPreview = false): Captured {
  let copied = 0;
  let fields: Fields = {};
  const values: Captured[] = [];
  for (const { shownKey, copy } of members) {
    if (copy === undefined) continue;
    copied++;
    if (shownKey === undefined) values.push(copy);
    else fields[shownKey] = copy;
  }
  // V8 turns an object into a dictionary as keys are added one by one. A clone is not one, and is written to JSON in
  // under half the time.
  if (copied > MAX_FAST_FIELDS) fields = { ...fields };
  const missing = unlisted === true ? true : unlisted + members.length - copied;
  const omitted = missing === 0 ? undefined : missing;
  const { $type, className } = contents;

  if ($type === 'Array') {
    const limit = copied < members.length ? 'budget' : 'breadth';
    if (typeof omitted === 'number') values.push({ $type: 'Cut', limit, omitted });
    return values;
  }
  if (contents.kind === 'items') return { $type, class: className, values, omitted } as Tagged;
  if (contents.kind === 'entries') return { $type, class: className, entries: values, omitted } as Tagged;
  if (omitted === undefined && !isPreview)
    return isBare(contents) ? fields : ({ $type, class: className, fields } as Tagged);
  return {
    $type,
    class: className,
    fields,
    omitted,
    stale: isStale || undefined,
    preview: isPreview || undefined,
  } as Tagged;
}
