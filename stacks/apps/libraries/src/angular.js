import {
  EventEmitter,
  ErrorHandler,
  Injector,
  output,
  OutputEmitterRef,
  runInInjectionContext,
} from '@angular/core';
import { log, options, report, trace } from './tracing.js';

const byPrototype = options[0] === 'prototype';
if (byPrototype) [EventEmitter.prototype, OutputEmitterRef.prototype].forEach((each) => trace(each));
const handleError = (error) => log.push(error.message);
const injector = Injector.create({ providers: [{ provide: ErrorHandler, useValue: { handleError } }] });
const emitter = new EventEmitter();
const changed = runInInjectionContext(injector, () => output());
if (!byPrototype) [emitter, changed].forEach((each) => trace(each));

emitter.subscribe(function saved(value) {
  log.push(value);
});
emitter.emit('doc');
const subscription = changed.subscribe(function adding() {
  changed.subscribe(function added(value) {
    log.push(value);
  });
});
changed.subscribe(function failing() {
  throw new Error('no');
});
changed.emit(1);
subscription.unsubscribe();
changed.emit(2);
injector.destroy();
await report();
