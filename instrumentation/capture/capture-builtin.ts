/** Platform objects, whose contents are not in their own properties. */
import type { Captured, Tagged } from '../../trace/captured.ts';
import type { Capture } from './capture.ts';
import { type ClassInfo, classOf, platform } from './class-of.ts';
import { inheritedValue } from './own-value.ts';

/** What is worth showing of a DOM event, by the interface that has it. */
const EVENT_FIELDS = {
  Event: ['type', 'target'],
  CustomEvent: ['detail'],
  MessageEvent: ['data'],
  // Not a keyboard event's key: a run of them spells out a password.
  MouseEvent: ['clientX', 'clientY', 'button'],
};

/** Throws for an object that only poses as `builtin`. */
export function captureBuiltin(capture: Capture, object: object, { name, builtin }: ClassInfo): Captured {
  const read = <T>(key: string, className = builtin): T => platform<T>(className, key, object);
  const text = ($type: string, value: string): Captured => ({ $type, value: capture.label(value) }) as Tagged;
  const subclass = name === builtin ? undefined : name;
  switch (builtin) {
    case 'Date':
      return text(builtin, isNaN(read('getTime')) ? 'Invalid Date' : read('toISOString'));
    case 'RegExp':
      return text(builtin, `/${read<string>('source')}/${regExpFlags(read)}`);
    case 'URL':
    case 'URLSearchParams':
      return text(builtin, read('toString'));
    case 'String':
    case 'Number':
    case 'Boolean':
      return capture.value(read('valueOf'));
    case 'Set':
      return capture.nested(object, name, () => {
        const [values, omitted] = capture.list(read<Iterable<unknown>>('values'), read('size'));
        return { $type: builtin, class: subclass, values, omitted };
      });
    case 'Map':
    case 'Headers':
    case 'FormData':
      return capture.nested(object, name, () => ({
        $type: builtin,
        class: subclass,
        ...capture.entries(read('entries'), builtin === 'Map' ? read('size') : undefined),
      }));
    case 'Error':
    case 'DOMException': {
      const field = (key: string): unknown => (builtin === 'Error' ? inheritedValue(object, key) : read(key));
      const fields: Record<string, unknown> = { name: field('name'), message: field('message') };
      for (const key of ['cause', 'errors'])
        if (Object.hasOwn(object, key)) fields[key] = inheritedValue(object, key);
      return capture.object(object, 'Error', name, fields);
    }
    case 'Event': {
      const fields: Record<string, unknown> = {};
      for (const [className, keys] of Object.entries(EVENT_FIELDS)) {
        if (className !== builtin && !inherits(object, className)) continue;
        for (const key of keys) fields[key] = read(key, className);
      }
      return capture.object(object, 'Event', name, fields);
    }
    case 'Element': {
      const classes = read<string>('className').split(/\s+/, 3).filter(Boolean);
      const id = read<string>('id');
      const label = `<${[read<string>('localName') + (id && `#${id}`), ...(id ? [] : classes)].join('.')}>`;
      const size =
        /^HTML(Image|Canvas)Element$/.test(name) &&
        ` ${read<number>('width', name)}×${read<number>('height', name)}`;
      return text('Node', label + (size || ''));
    }
    case 'Node':
      return text('Node', read('nodeName'));
    case 'File':
    case 'Blob':
      return {
        $type: 'Binary',
        class: name,
        size: read('size'),
        mime: capture.label(read('type')) || undefined,
        name: builtin === 'File' ? capture.label(read('name')) : undefined,
      };
    case 'ArrayBuffer':
    case 'SharedArrayBuffer':
    case 'DataView':
    case 'TypedArray':
      return { $type: 'Binary', class: name, size: read('byteLength') };
    case 'ImageData':
    case 'ImageBitmap':
    case 'OffscreenCanvas':
      return { $type: 'Image', class: name, width: read('width'), height: read('height') };
    default:
      return { $type: 'Opaque', class: name };
  }
}

const FLAGS = {
  d: 'hasIndices',
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  v: 'unicodeSets',
  y: 'sticky',
};

/** One by one, because `flags` would read them from the object, where the app may have getters. */
const regExpFlags = (read: (key: string) => unknown): string =>
  Object.entries(FLAGS).reduce((flags, [flag, key]) => (read(key) ? flags + flag : flags), '');

function inherits(object: object | null, className: string): boolean {
  for (; object && classOf(object).builtin; object = Object.getPrototypeOf(object) as object | null) {
    if (classOf(object).name === className) return true;
  }
  return false;
}
