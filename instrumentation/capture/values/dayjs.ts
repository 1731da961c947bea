import { ownerOf, text, type ValueReader } from './value-reader.ts';

/** Day.js and Moment, by the instant: apps often replace their `toJSON`. */
export const dayjs: ValueReader = (prototype) => {
  const dayjsOwner = ownerOf(prototype, '$utils');
  const owner = dayjsOwner ?? ownerOf(prototype, 'isDSTShifted');
  if (!owner || !ownerOf(owner, 'unix')) return undefined;
  return (object) => {
    const date = new Date(owner.valueOf.call(object) as number);
    return text(dayjsOwner ? 'Dayjs' : 'Moment', date.toJSON() ?? 'Invalid Date');
  };
};
