import { ownValue } from '../../capture/own-value.ts';
import { isFunction, isObject } from '../members.ts';
import type { Framework } from './framework.ts';

/** It reads a table on the element, whose name differs by build, and passes the event through `options.event`. */
const PROXY = /^function\b[^{]*\{[^.]*\bthis\.([\w$]+)[^]*\.event\s*\?\s*[\w$]+\.event\(/;

/** Preact listens with a proxy that all elements share. */
export const preact: Framework = ({ source, dom }) => {
  const field = dom && PROXY.exec(source)?.[1];
  const table = dom && field !== undefined ? ownValue(dom.target, field) : undefined;
  if (!dom || !isObject(table)) return undefined;
  const { type, capture } = dom;
  // Version 10 files a handler under `clickfalse`, and 11 under `onClick`.
  const keys = [`${type}${capture}`, `on${type}${capture ? 'capture' : ''}`].map((key) => key.toLowerCase());
  const subscriber = Object.keys(table)
    .filter((key) => keys.includes(key.toLowerCase()))
    .map((key) => ownValue(table, key))
    .find(isFunction);
  return subscriber && { subscriber };
};
