import { isObject } from './members.ts';

const tokens = new WeakMap<object, object>();
const LONG = 200;

/** Stands for a payload, to recognise it in a later delivery without keeping it alive. Compare with `Object.is`. */
export function dataToken(data: unknown): unknown {
  if (typeof data === 'string' && data.length > LONG) return `${data.length} ${data.at(0)}${data.at(-1)}`;
  if (!isObject(data)) return data;
  let token = tokens.get(data);
  if (!token) {
    token = {};
    tokens.set(data, token);
  }
  return token;
}
