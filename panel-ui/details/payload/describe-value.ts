import { unescapeKey, type Tagged } from '../../../trace/captured.ts';
import { formatCount, plural } from '../../../trace/text/format.ts';

/** `redacted` and `cut` mark what capture left out, as opposed to what the app sent. */
export type Tone = 'plain' | 'string' | 'number' | 'muted' | 'redacted' | 'cut';

export interface Part {
  readonly text: string;
  readonly tone: Tone;
  /** A tooltip. */
  readonly hint?: string;
}

export interface Child {
  /** Null for a remark that stands among the children. */
  readonly key: string | null;
  readonly value: unknown;
  /** How code reaches it from its container. A property, unless this says otherwise. */
  readonly access?: 'index' | 'get' | 'iterate';
}

export interface Description {
  readonly parts: readonly Part[];
  /** Present for a container. `keyed` says whether a preview names the children. */
  readonly container?: {
    readonly brackets: '{}' | '[]';
    readonly keyed: boolean;
    readonly children: readonly Child[];
    /** Capture took only some of the children, so one that is missing may still be there. */
    readonly isPreview?: boolean;
  };
}

type Loose = Record<string, unknown>;

/** A file is not bound by capture's limits. */
const MAX_SHOWN_LENGTH = 10_000;

const CUT_REASONS = new Map<unknown, string>([
  ['depth', 'depth limit'],
  ['breadth', 'breadth limit'],
  ['budget', 'size limit'],
]);

const ITEM_ACCESS = { Set: 'iterate', List: 'get', Arguments: 'index' } as const;

/** Stands for the `limit` of a `Cut` that is a field of a preview. */
const UNOPENED = Symbol();

const PREVIEW_MARK: Part = {
  text: 'preview',
  tone: 'cut',
  hint: 'This object leads to more than the limits hold, so little but its own simple fields was recorded.',
};

const isObject = (value: unknown): value is Loose =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const textOf = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
const countOf = (value: unknown): number => (typeof value === 'number' && value > 0 ? value : 0);
const leaf = (text: string, tone: Tone): Description => ({ parts: [{ text, tone }] });
const indexed = (values: unknown[], access: Child['access'] = 'index'): Child[] =>
  values.map((value, at) => ({ key: String(at), value, access }));
const fieldsOf = (fields: Loose): Child[] =>
  Object.entries(fields).map(([key, value]) => ({ key: unescapeKey(key), value }));

/** How to show one `Captured` value. A tag that is unknown or malformed is shown as the plain object it is. */
export function describeValue(value: unknown): Description {
  if (typeof value === 'string') return { parts: stringParts(value) };
  if (typeof value === 'number' || typeof value === 'boolean') return leaf(String(value), 'number');
  if (Array.isArray(value)) return describeArray(value);
  if (!isObject(value)) return leaf('null', 'muted');
  return describeTagged(value) ?? container('', '{}', true, fieldsOf(value));
}

function container(
  title: string,
  brackets: '{}' | '[]',
  keyed: boolean,
  children: Child[],
  omitted?: unknown,
): Description {
  if (omitted === true || countOf(omitted)) children.push({ key: null, value: { $type: 'Cut', omitted } });
  return { parts: title ? [{ text: title, tone: 'plain' }] : [], container: { brackets, keyed, children } };
}

function describeArray(values: unknown[]): Description {
  const last = values.at(-1);
  const omitted = isObject(last) && last.$type === 'Cut' ? countOf(last.omitted) : 0;
  const children = omitted ? indexed(values).with(-1, { key: null, value: last }) : indexed(values);
  const length = omitted ? values.length - 1 + omitted : values.length;
  return container(length > 1 ? `(${formatCount(length)})` : '', '[]', false, children);
}

/** The object is marked once, so what it leaves out needs no reason of its own. */
function describePreview(title: string, fields: Loose, omitted: unknown): Description {
  const children = fieldsOf(fields).map(({ key, value }): Child => {
    const isCut = isObject(value) && value.$type === 'Cut';
    return { key, value: isCut ? { ...value, limit: UNOPENED } : value };
  });
  const { parts } = container(title, '{}', true, children, omitted);
  return {
    parts: [...parts, PREVIEW_MARK],
    container: { brackets: '{}', keyed: true, children, isPreview: true },
  };
}

/** As the console shows an object that is not expanded. */
function describeUnopened(className = 'Object'): Description {
  if (className === 'Array') return leaf('[…]', 'muted');
  return leaf(className === 'Object' ? '{…}' : `${className} {…}`, 'muted');
}

function stringParts(text: string): Part[] {
  if (text.length > MAX_SHOWN_LENGTH) {
    const rest = `${plural(text.length - MAX_SHOWN_LENGTH + 1, 'more character')} not shown`;
    return [...stringParts(`${text.slice(0, MAX_SHOWN_LENGTH - 1)}…`), { text: rest, tone: 'cut' }];
  }
  // Odd pieces are the names of the rules.
  return JSON.stringify(text)
    .split(/\[redacted:([^\]]{1,80})\]/)
    .map((piece, at): Part =>
      at % 2 ? { text: `redacted: ${piece}`, tone: 'redacted' } : { text: piece, tone: 'string' },
    )
    .filter((part) => part.text);
}

function describeTagged(tag: Loose): Description | undefined {
  const type = tag.$type as Tagged['$type'];
  const text = textOf(tag.value);
  const className = textOf(tag.class);
  const withText = (format: (text: string) => string, tone: Tone) =>
    text === undefined ? undefined : leaf(format(text), tone);
  const sized = (size: number) =>
    `${className ?? type}(${formatCount(size + countOf(tag.omitted))}${tag.omitted === true ? '+' : ''})`;

  switch (type) {
    case 'undefined':
      return leaf('undefined', 'muted');
    case 'Number':
      return withText(String, 'number');
    case 'BigInt':
      return withText((digits) => `${digits}n`, 'number');
    case 'Symbol':
      return withText((name) => `Symbol(${name})`, 'string');
    case 'RegExp':
      return withText(String, 'string');
    case 'Date':
      return withText((date) => (date === 'Invalid Date' ? date : `Date ${date}`), 'plain');
    case 'Function':
      return withText((name) => `ƒ ${name || 'anonymous'}()`, 'plain');
    case 'Node':
      return withText(String, 'plain');
    case 'URL':
    case 'URLSearchParams':
      return text === undefined
        ? undefined
        : { parts: [{ text: `${type} `, tone: 'plain' }, ...stringParts(text)] };
    case 'Text':
      return text === undefined
        ? undefined
        : { parts: [{ text: `${className ?? type} `, tone: 'plain' }, ...stringParts(text)] };
    case 'String': {
      if (text === undefined) return undefined;
      const note = `cut from ${plural(countOf(tag.length), 'character')}`;
      return { parts: [...stringParts(`${text}…`), { text: note, tone: 'cut' }] };
    }
    case 'Object':
    case 'Error':
    case 'Event': {
      if (!isObject(tag.fields)) return undefined;
      const title = className ?? (type === 'Object' ? '' : type);
      const described = tag.preview
        ? describePreview(title, tag.fields, tag.omitted)
        : container(title, '{}', true, fieldsOf(tag.fields), tag.omitted);
      const stale: Part = { text: 'keys as of an earlier publish', tone: 'cut' };
      return tag.stale ? { ...described, parts: [...described.parts, stale] } : described;
    }
    case 'Map':
    case 'Headers':
    case 'FormData': {
      const { entries } = tag;
      if (!Array.isArray(entries) || !entries.every((entry) => Array.isArray(entry) && entry.length === 2))
        return undefined;
      const seen = new Set<unknown>();
      const children = (entries as unknown[][]).map(([key, value], at): Child => {
        // Form data may repeat a key, and `get` finds only the first.
        const first = seen.size < seen.add(key).size;
        if (first && (typeof key === 'string' || typeof key === 'number'))
          return { key: JSON.stringify(key), value, access: 'get' };
        return { key: String(at), value: [key, value], access: 'iterate' };
      });
      return container(sized(entries.length), '{}', true, children, tag.omitted);
    }
    case 'Set':
    case 'List':
    case 'Arguments':
      if (!Array.isArray(tag.values)) return undefined;
      return container(
        sized(tag.values.length),
        type === 'Set' ? '{}' : '[]',
        false,
        indexed(tag.values, ITEM_ACCESS[type]),
        tag.omitted,
      );
    case 'Binary': {
      if (typeof tag.size !== 'number') return undefined;
      const facts = [textOf(tag.name), textOf(tag.mime), plural(tag.size, 'byte')].filter(Boolean);
      return leaf(`${className ?? type}(${facts.join(', ')})`, 'plain');
    }
    case 'Image':
      return leaf(`${className ?? type}(${countOf(tag.width)} × ${countOf(tag.height)})`, 'plain');
    case 'Opaque':
      return {
        parts: [
          { text: className ?? 'Object', tone: 'plain' },
          { text: 'not readable', tone: 'cut' },
        ],
      };
    case 'Getter':
      return leaf('getter, not called', 'cut');
    case 'Cycle':
      return leaf(`circular: ${plural(countOf(tag.up), 'level')} up`, 'cut');
    case 'Redacted':
      return leaf(`redacted: ${textOf(tag.rule) ?? 'unknown rule'}`, 'redacted');
    case 'Cut': {
      if (tag.limit === UNOPENED) return describeUnopened(className);
      const what = countOf(tag.omitted)
        ? `${formatCount(countOf(tag.omitted))} more`
        : tag.omitted
          ? 'more'
          : (className ?? 'value');
      const reason = CUT_REASONS.get(tag.limit);
      return leaf(`${what} cut${reason ? `: ${reason}` : ''}`, 'cut');
    }
    default:
      return undefined;
  }
}
