/** What the capture under way may still spend, and the marks that stand for what it leaves out. */
import type { Captured } from '../../trace/captured.ts';
import type { Limits } from '../recorder/limits.ts';

/** About what a tag adds to the JSON. */
export const TAG_SIZE = 45;
/** Kept back from the budget for the value that exhausts it: a class's name and its tags. */
const RESERVE = 250;

export let limits: Limits;
/** The characters of JSON that the budget still has room for. */
export let left = 0;
export let spent = false;
/** The objects being copied, outermost first. Empty between captures, even after one that failed. */
export const parents: object[] = [];

export function resetBudget(given: Limits): void {
  limits = given;
  left = given.payloadSize;
  spent = false;
}

export function spend(size: number): void {
  left -= size;
}

/** Runs `capture` with one of `shares` equal parts of what can be spent, and leaves the rest for what follows. */
export function withShare<T>(shares: number, capture: () => T): T {
  const held = Math.floor(spare() * (1 - 1 / shares));
  left -= held;
  const captured = capture();
  left += held;
  spent = false;
  return captured;
}

/** What can be spent: each open level may yet need a mark of what it left out. */
export const spare = (): number => left - RESERVE - parents.length * 2 * TAG_SIZE;

/** Once something does not fit, nothing after it is copied either. */
export function hasRoom(count: number, size = 0): boolean {
  spent ||= spare() <= size;
  return count < limits.breadth && !spent;
}

export function cut(
  limit: 'depth' | 'breadth' | 'budget',
  name?: string,
): { $type: 'Cut'; limit: typeof limit; class?: string } {
  spend(TAG_SIZE + 10);
  return { $type: 'Cut', limit, class: name };
}

/** Goes one level down, which `parents.pop()` undoes, or returns the mark for a cycle or for too deep a level. */
export function enter(object: object, name: string): Captured | undefined {
  const level = parents.lastIndexOf(object);
  if (level >= 0) {
    spend(TAG_SIZE);
    return { $type: 'Cycle', up: parents.length - level };
  }
  if (parents.length >= limits.depth) return cut('depth', name);
  parents.push(object);
  return undefined;
}
