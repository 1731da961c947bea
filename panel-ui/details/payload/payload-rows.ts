import { describeValue, type Description, type Part } from './describe-value.ts';

export interface PayloadRow {
  /** The positions that lead to it from the root, as `0.2.1`. */
  readonly path: string;
  /** From 1. */
  readonly level: number;
  readonly key: string | null;
  readonly parts: readonly Part[];
  /** Undefined for a value with nothing inside. */
  readonly expanded: boolean | undefined;
}

const PREVIEW_CHILDREN = 5;
/** Below the root, a container opens unasked only while the tree stays about this short. */
const COMFORTABLE_ROWS = 14;

/** The first `limit` visible rows of a payload. `toggled` holds what the user opened or closed, by path. */
export function payloadRows(
  root: unknown,
  toggled: ReadonlyMap<string, boolean>,
  limit: number,
): PayloadRow[] {
  const rows: PayloadRow[] = [];
  let room = COMFORTABLE_ROWS;
  const visit = (key: string | null, value: unknown, path: string, level: number): void => {
    const description = describeValue(value);
    const children = description.container?.children ?? [];
    const unasked = level === 1 || (level === 2 && children.length <= room);
    if (unasked) room -= children.length;
    const expanded = children.length > 0 ? (toggled.get(path) ?? unasked) : undefined;
    rows.push({ path, level, key, expanded, parts: expanded ? summary(description) : preview(description) });
    for (let at = 0; expanded && at < children.length && rows.length < limit; at++) {
      visit(children[at]!.key, children[at]!.value, `${path}.${at}`, level + 1);
    }
  };
  visit(null, root, '0', 1);
  return rows;
}

const plain = (text: string): Part => ({ text, tone: 'plain' });

/** A container without its contents. */
function summary({ parts, container }: Description): readonly Part[] {
  if (!container) return parts;
  const { brackets, children } = container;
  const inside = children.length > 0 ? '…' : '';
  return [
    ...parts,
    { text: `${parts.length > 0 ? ' ' : ''}${brackets[0]}${inside}${brackets[1]}`, tone: 'muted' },
  ];
}

/** A container with its first children, on one line. */
function preview({ parts, container }: Description): readonly Part[] {
  if (!container) return parts;
  const { brackets, keyed, children } = container;
  const inside = children
    .slice(0, PREVIEW_CHILDREN)
    .flatMap(({ key, value }, at): Part[] => [
      { text: `${at > 0 ? ', ' : ''}${keyed && key !== null ? `${key}: ` : ''}`, tone: 'muted' },
      ...summary(describeValue(value)),
    ]);
  const rest = children.length > PREVIEW_CHILDREN ? ', …' : '';
  return [
    ...parts,
    plain(`${parts.length > 0 ? ' ' : ''}${brackets[0]}`),
    ...inside,
    plain(`${rest}${brackets[1]}`),
  ];
}
