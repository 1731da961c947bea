import { ownValue } from '../own-value.ts';
import type { ValueReader } from './value-reader.ts';

/** The rest of a ref is Vue's graph of dependencies. */
export const vueRef: ValueReader = (object, className) => {
  if (className === undefined || !ownValue(object, '__v_isRef')) return undefined;
  return { kind: 'fields', $type: 'Object', className: 'Ref', source: { value: ownValue(object, '_value') } };
};
