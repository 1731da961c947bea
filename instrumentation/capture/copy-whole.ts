/** Copies a value with nothing left out, or gives up as soon as that is known not to fit. */
import type { Captured } from '../../trace/captured.ts';
import { assemble, wholeFrameSize } from './assemble.ts';
import { type Capture, type Copy, TAG_SIZE } from './capture.ts';
import { classOf } from './class-of.ts';
import type { Container } from './contents.ts';
import { copyLeaf, copyScalar, isLeaf } from './copy-leaf.ts';
import { copyMember } from './copy-member.ts';
import { listMembers } from './members.ts';
import { isReference, readContents, targetOf, unreadable } from './read-contents.ts';

/** What an instance may take while others of its class keep turning out too large. */
const SMALL_INSTANCE = 400;

export const copyWhole: Copy = (capture, value) => {
  const { settings } = capture;
  // The budget is checked after each member, so a text need not be cut to what is spare.
  const textRoom = settings.limits.payloadSize;
  if (!isReference(value)) return copyScalar(capture, value, textRoom);
  const object = targetOf(value);
  const cycle = cycleTo(capture, object);
  if (cycle) return cycle;

  const need = settings.largeObjects.needOf(object, capture);
  if (need && (need.size > capture.spare || capture.parents.length + need.depth > settings.limits.depth)) {
    return fallShort(capture, need.size, need.depth);
  }
  const contents = readContents(object, settings);
  return isLeaf(contents) ? copyLeaf(capture, contents, textRoom) : copyAndLearn(capture, object, contents);
};

/** The mark for an object that is being copied already. */
export function cycleTo(capture: Capture, object: object): Captured | undefined {
  const level = capture.parents.lastIndexOf(object);
  if (level < 0) return undefined;
  capture.spend(TAG_SIZE);
  return { $type: 'Cycle', up: capture.parents.length - level };
}

/** Notes that a whole copy needs at least this much more, from where it stands. */
function fallShort(capture: Capture, size: number, depth: number): undefined {
  capture.shortfall = { size: capture.size + size, depth: capture.parents.length + depth };
  return undefined;
}

function copyAndLearn(capture: Capture, object: object, contents: Container): Captured | undefined {
  const { largeObjects } = capture.settings;
  const start = capture.size;
  const isInstance = contents.kind === 'fields' && contents.className !== undefined;
  const Class = isInstance ? classOf(object) : undefined;
  const copy =
    Class && largeObjects.keepsFailing(Class, capture)
      ? capture.within(SMALL_INSTANCE, () => copyContainer(capture, object, contents))
      : copyContainer(capture, object, contents);
  if (copy !== undefined) return copy;

  const { size, depth } = capture.shortfall!;
  largeObjects.noteNeed(object, { size: size - start, depth: depth - capture.parents.length }, capture.time);
  if (Class) largeObjects.noteWalk(Class, capture.size - start, capture.time);
  return undefined;
}

function copyContainer(capture: Capture, object: object, contents: Container): Captured | undefined {
  const { parents, settings } = capture;
  if (parents.length >= settings.limits.depth) return fallShort(capture, 0, 1);
  const listing = listMembers(capture, contents, 'whole');
  if (!listing) return copyLeaf(capture, unreadable(contents.className), capture.spare);
  if (listing.leastSize > capture.spare) return fallShort(capture, listing.leastSize, 1);

  capture.spend(wholeFrameSize(contents));
  parents.push(object);
  let fits = true;
  for (const member of listing.members) {
    member.copy = copyMember(capture, member, copyWhole);
    if (member.copy !== undefined && capture.spare < 0) member.copy = fallShort(capture, 0, 0);
    fits = member.copy !== undefined;
    if (!fits) break;
  }
  parents.pop();
  return fits ? assemble(listing) : undefined;
}
