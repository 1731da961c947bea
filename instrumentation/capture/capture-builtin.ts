/** Platform objects, whose contents are not in their own properties. */
import type { Captured, Tagged } from '../../trace/captured.ts';
import { captureEntries, captureList, captureObject } from './capture-members.ts';
import { captureScalar, label, tagged } from './capture-scalar.ts';
import { type Capture, TAG_SIZE } from './capture.ts';
import { classOf, errorField, platform } from './class-of.ts';
import { inheritedValue, prototypeOf } from './own-value.ts';

/** What is worth showing of a DOM event, by the interface that has it. */
const EVENT_FIELDS = {
  Event: ['type', 'target'],
  CustomEvent: ['detail'],
  MessageEvent: ['data'],
  // Not a keyboard event's key: a run of them spells out a password.
  MouseEvent: ['clientX', 'clientY', 'button'],
};

/** Throws for an object that only poses as `builtin`. */
export function captureBuiltin(capture: Capture, object: object, name: string, builtin: string): Captured {
  const read = <T>(key: string): T => platform<T>(builtin, key, object);
  capture.spend(TAG_SIZE);
  switch (builtin) {
    case 'Date':
      return tagged(capture, builtin, Number.isNaN(read('getTime')) ? 'Invalid Date' : read('toISOString'));
    case 'RegExp':
      return tagged(capture, builtin, regExpText(object));
    case 'URL':
    case 'URLSearchParams':
      return tagged(capture, builtin, read('toString'));
    case 'Element':
      return tagged(capture, 'Node', elementLabel(object, name));
    case 'Node':
      return tagged(capture, 'Node', read('nodeName'));
  }
  capture.spend(TAG_SIZE);
  switch (builtin) {
    case 'String':
    case 'Number':
    case 'Boolean':
      return captureScalar(capture, read('valueOf'));
    case 'Set':
    case 'Map':
    case 'Headers':
    case 'FormData':
      return captureCollection(capture, object, name, builtin);
    case 'Error':
    case 'DOMException':
      return captureObject(capture, object, 'Error', name, errorFields(object, builtin));
    case 'Event':
      return captureObject(capture, object, 'Event', name, eventFields(object));
    case 'File':
    case 'Blob': {
      const mime = read<string>('type');
      return {
        $type: 'Binary',
        class: name,
        size: read('size'),
        mime: mime === '' ? undefined : label(capture, mime),
        name: builtin === 'File' ? label(capture, read('name')) : undefined,
      };
    }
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

function regExpText(regExp: object): string {
  // This throws for an impostor.
  platform('RegExp', 'source', regExp);
  // Only `compile` copies the flags without asking the object, which may have getters.
  return String(/(?:)/.compile(regExp as never));
}

function captureCollection(capture: Capture, collection: object, name: string, builtin: string): Captured {
  const read = <T>(key: string): T => platform<T>(builtin, key, collection);
  const obstacle = capture.obstacleAt(collection, name);
  if (obstacle) return obstacle;
  capture.parents.push(collection);
  const members =
    builtin === 'Set'
      ? captureValues(capture, read('values'), read('size'))
      : captureEntries(capture, read('entries'), builtin === 'Map' ? read('size') : undefined);
  capture.parents.pop();
  return { $type: builtin, class: name === builtin ? undefined : name, ...members } as Tagged;
}

function captureValues(
  capture: Capture,
  all: Iterable<unknown>,
  size: number,
): { values: Captured[]; omitted?: number } {
  const values = captureList(capture, all);
  return values.length < size ? { values, omitted: size - values.length } : { values };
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

/** As `<button#save>`, `<li.todo.done>` or `<canvas> 300×150`. */
function elementLabel(element: object, className: string): string {
  const read = (key: string): string => platform<string>('Element', key, element);
  const id = read('id');
  const classes = read('className').split(/\s+/, 3).filter(Boolean);
  const tag = id === '' ? `<${[read('localName'), ...classes].join('.')}>` : `<${read('localName')}#${id}>`;
  if (!/^HTML(Image|Canvas)Element$/.test(className)) return tag;
  return `${tag} ${platform<number>(className, 'width', element)}×${platform<number>(className, 'height', element)}`;
}
