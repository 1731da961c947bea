/** Whether two publishes are separate pieces of work, or two states of one thing of which the later should win. */
import type { PublishRecord } from '../../store/records.ts';
import { resolutionOf } from '../publish-times.ts';
import { phraseOf } from './name-likeness.ts';

const LATEST_WINS =
  /\b(search|query|filter|sort|select|input|key(up|down)|typ(ed|ing)|navigat|route|switch|tab\b|locale|language)/;
const SEPARATE_WORK =
  /\b(request|connection|job|task|work(er)?\b|queue|enqueue|upload|download|file|chunk|message|e?mail|send|notif|log\b|track|creat|add(ed)?\b|placed|regist|signup|webhook)/;
const ID_FIELD = /"(?:id|uuid|key|url|path|file|\w+(?:Id|ID|_id))":("[^"]*"|\d+)/;
const FILE_NAME = /"[^"]+\.[a-z]\w{1,3}"/;
const TEXT = /[:[,]"([^"]+)"[,}\]]|^"([^"]+)"$/g;
/** Publishes from one line that follow each other so closely come from a loop. */
const LOOP_GAP_MS = 2;

const textsOf = ({ payload }: PublishRecord): string[] =>
  Array.from(payload.matchAll(TEXT), ([, inner, whole]) => (inner ?? whole)!);

/** A text that grew or shrank at its end, as it does under the user's fingers. */
function isTyping(earlier: PublishRecord, later: PublishRecord): boolean {
  const before = textsOf(earlier);
  return textsOf(later).some((text, index) => {
    const old = before[index];
    if (old === undefined || old === text || /\d$/.test(old)) return false;
    return text.startsWith(old) || old.startsWith(text);
  });
}

/** What a payload is about, where it says so. */
const subjectOf = ({ payload }: PublishRecord): string | undefined =>
  ID_FIELD.exec(payload)?.[1] ?? FILE_NAME.exec(payload)?.[0];

function isLoop(earlier: PublishRecord, later: PublishRecord): boolean {
  const gap = later.time - earlier.time - (earlier.duration ?? 0);
  return earlier.stack.site === later.stack.site && gap < LOOP_GAP_MS + resolutionOf(later);
}

/** `previous` is the publish just before `later`, which may be `earlier` itself. */
export function areSideBySide(
  earlier: PublishRecord,
  previous: PublishRecord,
  later: PublishRecord,
): boolean {
  if (earlier.bus !== later.bus || earlier.event !== later.event) return true;
  const words = phraseOf(later.event.name);
  if (LATEST_WINS.test(words) || isTyping(earlier, later)) return false;
  if (SEPARATE_WORK.test(words)) return true;
  const subject = subjectOf(later);
  if (subject !== undefined && subject === subjectOf(earlier)) return false;
  // After `userChanged`, another id may be the new state of one thing.
  if (subject !== undefined && !words.includes('chang')) return true;
  return isLoop(previous, later);
}
