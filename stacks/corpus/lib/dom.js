// Gives a program a document, as a browser would. Import it before any framework.
import { JSDOM } from 'jsdom';

const { window } = new JSDOM('<!doctype html><div id="app"></div>', {
  url: 'http://localhost/',
  pretendToBeVisual: true,
});
const REPLACED = ['Event', 'EventTarget', 'CustomEvent', 'AbortController', 'AbortSignal'];

for (const name of Object.getOwnPropertyNames(window)) {
  if (name in globalThis && !REPLACED.includes(name)) continue;
  Object.defineProperty(globalThis, name, { configurable: true, writable: true, value: window[name] });
}
