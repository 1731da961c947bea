// Expects subscription-leak. A hot update runs a module again under a new URL, and nothing disposes of the old one.
import { EventEmitter } from 'node:events';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const bus = (globalThis.bus ??= traceEmitter(new EventEmitter(), { name: 'bus' }));

function notify() {}
bus.on('saved', notify); // faulty

if (!import.meta.url.includes('?t=')) {
  if (!hasBug) bus.off('saved', notify);
  void import(import.meta.url + '?t=' + Date.now()).then(() => {
    bus.emit('saved');
    return finish();
  });
}
