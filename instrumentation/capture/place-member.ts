/** Shares out the room of a container that is too large to copy whole. */
import type { Capture, Copy } from './capture.ts';
import { copyMember } from './copy-member.ts';
import { copyWhole } from './copy-whole.ts';
import type { Member } from './members.ts';

/** Held back for each member that has yet to be copied, so that an earlier one cannot crowd it out. */
const RESERVE = 1000;
/** Less than this shows nothing worth reading of a container. */
const MIN_PART = 150;
/** How many budgets one payload may waste on whole copies that fail. After that only small values are tried. */
const MAX_WASTE = 8;
const SMALL_VALUE = 200;

/** Gives the member a copy made by `copy`, if that takes no more than `room` beyond what it has. */
export function place(capture: Capture, member: Member, room: number, copy: Copy): boolean {
  const had = member.size;
  capture.refund(had);
  const start = capture.size;
  const copied = capture.attempt(room + had, () => copyMember(capture, member, copy));
  if (copied === undefined) {
    capture.spend(had);
    return false;
  }
  member.copy = copied;
  member.size = capture.size - start;
  return true;
}

/** Whole if that leaves something for the `later` members, or else in part, with a fair share of the room. */
export function placeBest(capture: Capture, member: Member, later: number, copyPart: Copy): boolean {
  const { spare, wasted, settings } = capture;
  const hasWastedEnough = wasted > MAX_WASTE * settings.limits.payloadSize;
  const wholeRoom = hasWastedEnough ? SMALL_VALUE : spare - Math.min(later * RESERVE, spare / 2);
  if (place(capture, member, wholeRoom, copyWhole)) return true;
  capture.wasted += wholeRoom;

  // Among very many, a few good parts say more than a crumb of each.
  const shares = Math.min(later + 1, Math.max(1, Math.floor(spare / RESERVE)));
  const partRoom = spare / shares;
  return partRoom >= MIN_PART && place(capture, member, partRoom, copyPart);
}
