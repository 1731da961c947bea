/** Tells whose code a subscription is. A trace has no modules or components, so this goes by sites and their names. */
import type { SiteRecord, StackRecord } from '../../store/records.ts';
import { isListenerMethod, runsOncePerInstance } from '../../vocabulary.ts';

/** The app's frames, from the line that decided on the call. */
function framesOf({ sites, site }: StackRecord): SiteRecord[] {
  const frames = sites.filter(({ library }) => !library);
  if (frames.length === 0) return site ? [site] : [];
  // An app's own wrapper round its bus acts for its caller.
  return frames.length > 1 && isListenerMethod(frames[0]!.name) ? frames.slice(1) : frames;
}

export const authorOf = (stack: StackRecord): SiteRecord | undefined => framesOf(stack)[0];

function classOf({ name }: SiteRecord): string | undefined {
  const found = /^new ([\w$]+)|^([\w$]+)\./.exec(name);
  const className = found?.[1] ?? found?.[2];
  return className === 'Object' || className === 'Proxy' ? undefined : className;
}

/** A hook or an effect, whose name does not tell one component from the next. */
function isCalledByLibrary(stack: StackRecord): boolean {
  const author = authorOf(stack);
  return author !== undefined && stack.sites[stack.sites.indexOf(author) + 1]?.library === true;
}

/** Whether each live subscription from this line belongs to another instance. */
export function isOnePerInstance(stack: StackRecord): boolean {
  const isEffect = stack.sites.some(({ name }) =>
    /callWithErrorHandling|commitHookEffect|react.stack.bottom/.test(name),
  );
  return runsOncePerInstance(authorOf(stack)?.name ?? '') || (isEffect && isCalledByLibrary(stack));
}

/** Of the stacks that subscribed, the one written closest to `call` in its file. A clean-up follows its set-up. */
export function nearestTo(call: StackRecord, stacks: Iterable<StackRecord>): StackRecord | undefined {
  const from = authorOf(call);
  let nearest: StackRecord | undefined;
  let least = Infinity;
  for (const stack of stacks) {
    const site = authorOf(stack);
    if (!from || site?.file !== from.file) continue;
    const lines = from.line - site.line;
    const isSameFunction = site.name === from.name && Math.abs(lines) <= 1;
    const distance = isSameFunction ? 0 : Math.max(lines, -3 * lines);
    if (distance >= least) continue;
    least = distance;
    nearest = stack;
  }
  return nearest;
}

/** Whether the code that made `call` also subscribed at `stack`, or nothing shows otherwise. */
export function isOwn(call: StackRecord, stack: StackRecord, nearest: StackRecord | undefined): boolean {
  const [caller, author] = [authorOf(call), authorOf(stack)];
  if (!caller || !author) return true;
  const [callerClass, authorClass] = [classOf(caller), classOf(author)];
  if (callerClass !== undefined && authorClass !== undefined) return callerClass === authorClass;
  if (caller.file !== author.file) return false;
  return nearest === undefined || areWrittenTogether(nearest, stack);
}

/** For two stacks that begin in one file. */
function areWrittenTogether(first: StackRecord, second: StackRecord): boolean {
  const [a, b] = [authorOf(first)!, authorOf(second)!];
  if (a === b) return true;
  if (classOf(a) !== undefined || classOf(b) !== undefined) return classOf(a) === classOf(b);
  const [callerOfA, callerOfB] = [framesOf(first)[1], framesOf(second)[1]];
  if (isOnePerInstance(first) || isOnePerInstance(second))
    return a.name === b.name && a.column === b.column && Math.abs(a.line - b.line) <= 2;
  if (a.name === b.name && callerOfA === callerOfB) return true;
  // The functions of a file that others call into are one module.
  return [first, second].every((stack) => framesOf(stack).some(({ file }) => file !== a.file));
}
