import { inheritedValue, ownValue } from '../../capture/own-value.ts';
import { isFunction, isObject } from '../members.ts';
import type { Framework } from './framework.ts';

/** The field that holds the handler has another name in each build, so it is read from the method that calls it. */
const CALLS_HANDLER = /this\.([\w$]+)\.call\([^]*\.host\b[^]*this\.element\b/;

/** Lit listens with the part that stands for `@click=${handler}`. */
export const lit: Framework = ({ listener: part, source, dom }) => {
  const field = isFunction(part) ? undefined : CALLS_HANDLER.exec(source)?.[1];
  if (field === undefined) return undefined;
  // A part passes its handler as the listener's options, and stores it only afterwards.
  const handler = dom?.options ?? ownValue(part, field);
  if (isFunction(handler)) {
    const options = ownValue(part, 'options');
    return { subscriber: handler, context: isObject(options) ? ownValue(options, 'host') : undefined };
  }
  const handleEvent = isObject(handler) ? inheritedValue(handler, 'handleEvent') : undefined;
  return isFunction(handleEvent) ? { subscriber: handleEvent, context: handler } : undefined;
};
