/** Platform objects, whose contents are not in their own properties. */
import type { Captured, Tagged } from '../../trace/captured.ts';
import { enter, parents, spend, TAG_SIZE } from './budget.ts';
import { captureEntries, captureList, captureObject } from './capture-members.ts';
import { captureValue, label } from './capture-value.ts';
import { type ClassInfo, classOf, errorField, platform } from './class-of.ts';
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
export function captureBuiltin(object: object, { name, builtin }: ClassInfo): Captured {
  const read = <T>(key: string, className = builtin): T => platform<T>(className, key, object);
  const text = ($type: string, value: string): Captured => ({ $type, value: label(value) }) as Tagged;
  spend(2 * TAG_SIZE);
  switch (builtin) {
    case 'Date':
      return text(builtin, isNaN(read('getTime')) ? 'Invalid Date' : read('toISOString'));
    case 'RegExp':
      // `source` throws for an impostor. Only `compile` copies the flags without asking the object, which may have getters.
      return text(builtin, read<string>('source') && `${/(?:)/.compile(object as never)}`);
    case 'URL':
    case 'URLSearchParams':
      return text(builtin, read('toString'));
    case 'String':
    case 'Number':
    case 'Boolean':
      return captureValue(read('valueOf'));
    case 'Set':
    case 'Map':
    case 'Headers':
    case 'FormData': {
      const stop = enter(object, name);
      if (stop) return stop;
      const members =
        builtin === 'Set'
          ? captureValues(read('values'), read('size'))
          : captureEntries(read('entries'), builtin === 'Map' ? read('size') : undefined);
      parents.pop();
      return { $type: builtin, class: name === builtin ? undefined : name, ...members } as Tagged;
    }
    case 'Error':
    case 'DOMException': {
      const field = (key: string): unknown => errorField(object, builtin, key);
      const fields: Record<string, unknown> = { name: field('name'), message: field('message') };
      for (const key of ['cause', 'errors'])
        if (Object.hasOwn(object, key)) fields[key] = inheritedValue(object, key);
      return captureObject(object, 'Error', name, fields);
    }
    case 'Event': {
      const fields: Record<string, unknown> = {};
      for (const [className, keys] of Object.entries(EVENT_FIELDS)) {
        if (className !== builtin && !inherits(object, className)) continue;
        for (const key of keys) fields[key] = read(key, className);
      }
      return captureObject(object, 'Event', name, fields);
    }
    case 'Element': {
      const classes = read<string>('className').split(/\s+/, 3).filter(Boolean);
      const id = read<string>('id');
      const tag = `<${[read<string>('localName') + (id && `#${id}`), ...(id ? [] : classes)].join('.')}>`;
      const size =
        /^HTML(Image|Canvas)Element$/.test(name) &&
        ` ${read<number>('width', name)}×${read<number>('height', name)}`;
      return text('Node', tag + (size || ''));
    }
    case 'Node':
      return text('Node', read('nodeName'));
    case 'File':
    case 'Blob':
      return {
        $type: 'Binary',
        class: name,
        size: read('size'),
        mime: label(read('type')) || undefined,
        name: builtin === 'File' ? label(read('name')) : undefined,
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

function captureValues(all: Iterable<unknown>, size: number): { values: Captured[]; omitted?: number } {
  const values = captureList(all);
  return { values, omitted: size - values.length || undefined };
}

function inherits(object: object | null, className: string): boolean {
  for (; object && classOf(object).builtin; object = Object.getPrototypeOf(object) as object | null) {
    if (classOf(object).name === className) return true;
  }
  return false;
}
