import { describeValue, type Child, type Description, type Part } from './describe-value.ts';

export interface PayloadRow {
  /** The positions that lead to it from the root, as `0.2.1`. */
  readonly path: string;
  /** How code reaches it, as `payload.items[0]`. */
  readonly accessor: string;
  readonly value: unknown;
  /** From 1. */
  readonly level: number;
  readonly key: string | null;
  readonly parts: readonly Part[];
  /** Undefined for a value with nothing inside. */
  readonly expanded: boolean | undefined;
}

export const ROOT_PATH = 'payload';

/** The expression for a child of the value at `parent`. A remark has its container's. */
export function childPath(parent: string, { key, access }: Child): string {
  if (key === null) return parent;
  if (access === 'index') return `${parent}[${key}]`;
  if (access === 'get') return `${parent}.get(${key})`;
  if (access === 'iterate') return `[...${parent}][${key}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? `${parent}.${key}` : `${parent}[${JSON.stringify(key)}]`;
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
  const visit = ({ key, value }: Child, path: string, accessor: string, level: number): void => {
    const description = describeValue(value);
    const children = description.container?.children ?? [];
    const unasked = level === 1 || (level === 2 && children.length <= room);
    if (unasked) room -= children.length;
    const expanded = children.length > 0 ? (toggled.get(path) ?? unasked) : undefined;
    rows.push({
      path,
      accessor,
      value,
      level,
      key,
      expanded,
      parts: expanded ? summary(description) : preview(description),
    });
    for (let at = 0; expanded && at < children.length && rows.length < limit; at++) {
      visit(children[at]!, `${path}.${at}`, childPath(accessor, children[at]!), level + 1);
    }
  };
  visit({ key: null, value: root }, '0', ROOT_PATH, 1);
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
export function preview({ parts, container }: Description): readonly Part[] {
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
