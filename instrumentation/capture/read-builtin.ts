/** Platform objects, whose contents are not in their own properties. */
import { classOf, errorField, platform } from './class-of.ts';
import type { Contents } from './contents.ts';
import { elementLabel } from './element-label.ts';
import { inheritedValue, prototypeOf } from './own-value.ts';

/** What is worth showing of a DOM event, by the interface that has it. */
const EVENT_FIELDS = {
  Event: ['type', 'target'],
  CustomEvent: ['detail'],
  MessageEvent: ['data'],
  // Not a keyboard event's key: a sequence of them spells out a password.
  MouseEvent: ['clientX', 'clientY', 'button'],
};

/** Throws for an object that only poses as `builtin`. */
export function readBuiltin(object: object, name: string, builtin: string): Contents {
  const read = <T>(key: string): T => platform<T>(builtin, key, object);
  const subclassName = name === builtin ? undefined : name;
  switch (builtin) {
    case 'Date':
      return {
        kind: 'text',
        $type: builtin,
        text: Number.isNaN(read('getTime')) ? 'Invalid Date' : read('toISOString'),
      };
    case 'RegExp':
      return { kind: 'text', $type: builtin, text: regExpText(object) };
    case 'URL':
    case 'URLSearchParams':
      return { kind: 'text', $type: builtin, text: read('toString') };
    case 'Element':
      return { kind: 'text', $type: 'Node', text: elementLabel(object, name) };
    case 'Node':
      return { kind: 'text', $type: 'Node', text: read('nodeName') };
    case 'String':
    case 'Number':
    case 'Boolean':
      return { kind: 'scalar', value: read('valueOf') };
    case 'Set':
      return {
        kind: 'items',
        $type: builtin,
        className: subclassName,
        size: read('size'),
        values: read('values'),
      };
    case 'Map':
    case 'Headers':
    case 'FormData': {
      const size = builtin === 'Map' ? read<number>('size') : undefined;
      return { kind: 'entries', $type: builtin, className: subclassName, size, entries: read('entries') };
    }
    case 'Error':
    case 'DOMException':
      return {
        kind: 'fields',
        $type: 'Error',
        className: name,
        source: object,
        extra: errorFields(object, builtin),
      };
    case 'Event':
      return { kind: 'fields', $type: 'Event', className: name, source: object, extra: eventFields(object) };
    case 'File':
    case 'Blob': {
      const mime = read<string>('type') || undefined;
      const fileName = builtin === 'File' ? read<string>('name') : undefined;
      return {
        kind: 'facts',
        facts: { $type: 'Binary', class: name, size: read('size'), mime, name: fileName },
      };
    }
    case 'ArrayBuffer':
    case 'SharedArrayBuffer':
    case 'DataView':
    case 'TypedArray':
      return { kind: 'facts', facts: { $type: 'Binary', class: name, size: read('byteLength') } };
    case 'ImageData':
    case 'ImageBitmap':
    case 'OffscreenCanvas':
      return {
        kind: 'facts',
        facts: { $type: 'Image', class: name, width: read('width'), height: read('height') },
      };
    default:
      return { kind: 'facts', facts: { $type: 'Opaque', class: name } };
  }
}

function regExpText(regExp: object): string {
  // This throws for an impostor.
  platform('RegExp', 'source', regExp);
  // Only `compile` copies the flags without asking the object, which may have getters.
  return String(/(?:)/.compile(regExp as never));
}

function errorFields(error: object, builtin: string): object {
  const fields: Record<string, unknown> = {
    name: errorField(error, builtin, 'name'),
    message: errorField(error, builtin, 'message'),
  };
  for (const key of ['cause', 'errors']) {
    if (Object.hasOwn(error, key)) fields[key] = inheritedValue(error, key);
  }
  return fields;
}

function eventFields(event: object): object {
  const fields: Record<string, unknown> = {};
  for (const [className, keys] of Object.entries(EVENT_FIELDS)) {
    if (className !== 'Event' && !inherits(event, className)) continue;
    for (const key of keys) fields[key] = platform(className, key, event);
  }
  return fields;
}

function inherits(object: object, className: string): boolean {
  for (let link: object | null = object; link && classOf(link).builtin; link = prototypeOf(link)) {
    if (classOf(link).name === className) return true;
  }
  return false;
}
