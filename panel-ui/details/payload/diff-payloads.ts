import { describeValue, type Child, type Description, type Part } from './describe-value.ts';
import { childPath, preview, ROOT_PATH } from './payload-rows.ts';

export interface Change {
  readonly path: string;
  /** Absent for a value that was added. */
  readonly before?: readonly Part[];
  /** Absent for a value that was removed. */
  readonly after?: readonly Part[];
}

export interface Difference {
  readonly changes: readonly Change[];
  /** Some values are redacted, cut or known only by their kind, and may differ unseen. */
  readonly partial: boolean;
}

const MAX_DEPTH = 100;
const SUMMARISED = new Set<unknown>(['Binary', 'Image', 'Node', 'Function']);

const tagOf = (value: unknown) => (value ?? {}) as { $type?: unknown; class?: unknown; stale?: unknown };
const hides = ({ parts }: Description) => parts.some(({ tone }) => tone === 'redacted' || tone === 'cut');
const isCut = ({ container }: Description) =>
  container?.isPreview === true || container?.children.at(-1)?.key === null;

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return 'Array';
  const tag = tagOf(value);
  const className = tag.$type && typeof tag.class === 'string' ? tag.class : '';
  return `${typeof tag.$type === 'string' ? tag.$type : 'Object'} ${className}`;
}

const byPath = (children: readonly Child[], path: string) =>
  new Map(children.filter(({ key }) => key !== null).map((child) => [childPath(path, child), child.value]));

/** Compares two captured values, key by key and index by index. */
export function diffPayloads(earlier: unknown, later: unknown): Difference {
  const changes: Change[] = [];
  let partial = false;
  const visit = (before: unknown, after: unknown, path: string, depth: number): void => {
    const [was, is] = [describeValue(before), describeValue(after)];
    const types = [tagOf(before).$type, tagOf(after).$type];
    // One object is a cycle or a copy, depending on where the payload enters its graph.
    const mayBeSame = types.includes('Cycle') && (was.container ?? is.container) !== undefined;
    const unseen = types.includes('Cut') || mayBeSame || depth > MAX_DEPTH;
    partial ||= unseen || hides(was) || hides(is) || SUMMARISED.has(tagOf(after).$type);
    if (unseen) return;
    if (!was.container || !is.container || kindOf(before) !== kindOf(after)) {
      const change = { path, before: preview(was), after: preview(is) };
      const same =
        typeof before === 'string'
          ? before === after
          : JSON.stringify(change.before) === JSON.stringify(change.after);
      if (!same) changes.push(change);
      return;
    }
    // What is missing from a container that was cut may be among what was left out.
    const [wasCut, nowCut] = [isCut(was), isCut(is)];
    partial ||= wasCut || nowCut;
    const old = byPath(was.container.children, path);
    for (const [at, value] of byPath(is.container.children, path)) {
      if (old.has(at)) visit(old.get(at), value, at, depth + 1);
      else if (!wasCut) changes.push({ path: at, after: preview(describeValue(value)) });
      old.delete(at);
    }
    if (!nowCut)
      for (const [at, value] of old) changes.push({ path: at, before: preview(describeValue(value)) });
  };
  visit(earlier, later, ROOT_PATH, 0);
  return { changes, partial };
}
