import { ownValue } from '../own-value.ts';
import { ownerOf, text, type ValueReader } from './value-reader.ts';

/** The platform's classes and the polyfills' alike are tagged with their full names. */
export const temporal: ValueReader = (prototype) => {
  const owner = ownerOf(prototype, Symbol.toStringTag);
  const tag = owner && ownValue(owner, Symbol.toStringTag);
  if (typeof tag !== 'string' || !tag.startsWith('Temporal.')) return undefined;
  return (object) => text(tag, owner!.toString.call(object));
};
