/**
 * Copies what it can of a value that does not fit whole, near fields first: a container's simple members come before
 * anything inside its nested ones. A message gets as much as the budget holds. An object of the app's graph gets a
 * preview, at a small and fixed cost.
 */
import type { Captured } from '../../trace/captured.ts';
import { assemble, partFrameSize } from './assemble.ts';
import type { Capture, Copy } from './capture.ts';
import { classOf } from './class-of.ts';
import type { Container } from './contents.ts';
import { copyLeaf, copyScalar, cut, isLeaf } from './copy-leaf.ts';
import { cycleTo } from './copy-whole.ts';
import { place, placeBest } from './place-member.ts';
import { type Listing, listMembers, type Member } from './members.ts';
import { isReference, readContents, targetOf, unreadable } from './read-contents.ts';

/** Where a value stands. An event's `detail` and an error's fields count as roots. */
type Level = 'root' | 'message' | 'preview';

/** For the telling members of a preview that is not a root, and for one text among them. */
const PREVIEW_ROOM = 1000;
const PREVIEW_TEXT = 250;
/** Enough to name a few nested objects, when earlier previews have spent the extras. */
const MIN_EXTRAS = 150;
/** With less to spare, not even a class's name fits. */
const MIN_STUB = 50;

export const copyRootInPart: Copy = (capture, value) => copyPart(capture, value, 'root');

const PART_AT: Record<Level, Copy> = {
  root: copyRootInPart,
  message: (capture, value) => copyPart(capture, value, 'message'),
  preview: (capture, value) => copyPart(capture, value, 'preview'),
};

/** An object by its class alone. */
export const copyStub: Copy = (capture, value) => {
  if (!isReference(value)) return copyScalar(capture, value, capture.spare);
  return cut(capture, 'budget', classNameOf(value));
};

function classNameOf(object: object): string {
  try {
    return classOf(object).label ?? 'Object';
  } catch {
    return 'Object';
  }
}

function copyPart(capture: Capture, value: unknown, level: Level): Captured | undefined {
  if (!isReference(value)) return copyScalar(capture, value, capture.spare);
  const { parents, settings } = capture;
  const object = targetOf(value);
  const cycle = cycleTo(capture, object);
  if (cycle) return cycle;
  const contents = readContents(object, settings);
  if (isLeaf(contents)) return copyLeaf(capture, contents, capture.spare);
  if (parents.length >= settings.limits.depth)
    return cut(capture, 'depth', contents.className ?? contents.$type);

  const isPreview = !isMessage(contents, level) || settings.largeObjects.isLive(object);
  if (isPreview && level === 'message') {
    if (capture.previewsLeft === 0) return undefined;
    capture.previewsLeft--;
  }
  const listing = listMembers(capture, contents, 'part');
  if (!listing) return copyLeaf(capture, unreadable(contents.className), capture.spare);
  capture.spend(partFrameSize(contents));
  parents.push(object);
  const copy = isPreview ? copyPreview(capture, listing, level) : copyMessage(capture, listing, level);
  parents.pop();
  return copy;
}

/** What a publisher makes to be sent: a plain object at the root, and the lists, events and errors in it. */
function isMessage({ $type, className }: Container, level: Level): boolean {
  if (level === 'preview') return false;
  return $type !== 'Object' || (level === 'root' && className === undefined);
}

const isSimple = ({ value }: Member): boolean => !isReference(value);

function copyMessage(capture: Capture, listing: Listing, level: Level): Captured {
  const { contents, members } = listing;
  const isWrapper = contents.$type === 'Event' || contents.$type === 'Error';
  const copyNested = PART_AT[isWrapper && level === 'root' ? 'root' : 'message'];
  if (contents.kind === 'items') {
    placeEach(capture, upToLastSimple(members));
    placeNestedItems(capture, members, copyNested);
  } else {
    const nested = members.filter((member) => !isSimple(member));
    placeEach(capture, members.filter(isSimple));
    placeNestedFields(capture, nested, copyNested);
  }
  return assemble(listing);
}

function copyPreview(capture: Capture, listing: Listing, level: Level): Captured {
  const { contents, members } = listing;
  const isList = contents.kind === 'items';
  const first = isList ? upToLastSimple(members) : members.filter(isTelling);
  if (level === 'root') placeEach(capture, first);
  else capture.within(PREVIEW_ROOM, () => placeEach(capture, first, PREVIEW_TEXT));

  const start = capture.size;
  capture.within(Math.max(MIN_EXTRAS, capture.previewExtrasLeft), () => {
    if (isList) {
      placeNestedItems(capture, members, PART_AT.preview);
      return;
    }
    const lesser = members.filter((member) => isSimple(member) && !isTelling(member));
    const nested = members.filter((member) => !isSimple(member));
    // Half each, since either kind can run to dozens.
    const lesserRoom = nested.length > 0 ? capture.spare / 2 : capture.spare;
    capture.within(lesserRoom, () => placeEach(capture, lesser, PREVIEW_TEXT));
    placeNestedFields(capture, nested, PART_AT.preview);
  });
  // A preview inside this one has spent of the same extras, which is counted here.
  if (level !== 'preview') capture.previewExtrasLeft -= capture.size - start;

  // An object that was remembered as large may have shrunk, and be shown whole after all.
  return assemble(
    listing,
    members.some(({ copy }) => copy === undefined || lacksRoom(copy)),
  );
}

/** Whether the copy leaves something out, other than at the depth limit. */
function lacksRoom(copy: unknown): boolean {
  if (typeof copy !== 'object' || copy === null) return false;
  const { $type, limit, omitted } = copy as { $type?: string; limit?: string; omitted?: unknown };
  if ($type !== undefined && (limit === 'budget' || omitted !== undefined)) return true;
  return Object.values(copy).some(lacksRoom);
}

/** A simple field that is neither empty nor private by its name. */
const isTelling = (member: Member): boolean =>
  isSimple(member) && member.value != null && !member.step?.startsWith('_');

/** A list keeps its indices, so every item before a simple one needs at least a stub. */
const upToLastSimple = (members: readonly Member[]): readonly Member[] =>
  members.slice(0, members.findLastIndex(isSimple) + 1);

/** Simple members as themselves and nested ones as stubs, until one does not fit. */
function placeEach(capture: Capture, members: readonly Member[], roomEach = Infinity): void {
  for (const member of members) {
    if (!place(capture, member, Math.min(roomEach, capture.spare), copyStub)) return;
  }
}

/** From the front, and with no gap. */
function placeNestedItems(capture: Capture, items: readonly Member[], copyNested: Copy): void {
  let later = items.filter((item) => !isSimple(item)).length;
  for (const item of items) {
    if (!isSimple(item)) {
      later--;
      placeBest(capture, item, later, copyNested);
    }
    if (item.copy === undefined) return;
  }
}

/** Each is named by a stub before any is opened. */
function placeNestedFields(capture: Capture, nested: readonly Member[], copyNested: Copy): void {
  capture.within(capture.spare / 2, () => placeEach(capture, nested));
  for (const [index, member] of nested.entries()) {
    const hasStub = member.copy !== undefined;
    if (!hasStub && capture.spare < MIN_STUB) return;
    const isPlaced = placeBest(capture, member, nested.length - index - 1, copyNested);
    if (!isPlaced && !hasStub) place(capture, member, capture.spare, copyStub);
  }
}
