import { ownValue } from '../own-value.ts';
import { fields, ownerOf, type ValueReader } from './value-reader.ts';

/** The rest of a ref is Vue's graph of dependencies. */
export const vueRef: ValueReader = (prototype) =>
  ownerOf(prototype, 'value') &&
  ((object) =>
    ownValue(object, '__v_isRef') ? fields('Ref', { value: ownValue(object, '_value') }) : undefined);
