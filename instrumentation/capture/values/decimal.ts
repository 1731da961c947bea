import { ownerOf, text, type ValueReader } from './value-reader.ts';

/** decimal.js and bignumber.js. */
export const decimal: ValueReader = (prototype) => {
  const owner = ownerOf(prototype, 'dividedToIntegerBy');
  if (!owner) return undefined;
  const name = ownerOf(owner, '_isBigNumber') ? 'BigNumber' : 'Decimal';
  return (object) => text(name, owner.toString.call(object));
};
