import { createRequire } from 'node:module';
import { log, options, report, trace, traceClass } from './tracing.js';

const [name, how] = options;
const require = createRequire(import.meta.url);
const { Subject, BehaviorSubject, ReplaySubject, AsyncSubject } = require(name);
const { map } = require(`${name}/operators`);
// RxJS throws a subscriber's error from a timer.
process.on('uncaughtException', (error) => {
  if (error.message !== 'no') throw error;
});
if (how === 'prototype') trace(Subject.prototype);

for (const Kind of [Subject, BehaviorSubject, ReplaySubject, AsyncSubject]) {
  const subject = new (how === 'class' ? traceClass(Kind) : Kind)(1);
  if (how === 'instance') trace(subject);
  subject.subscribe(function before(value) {
    log.push(['before', value]);
  });
  subject.pipe(map(String)).subscribe(function piped(value) {
    log.push(['piped', value]);
  });
  subject.subscribe(function failing(value) {
    if (value === 2) throw new Error('no');
  });
  subject.next(2);
  if (Kind === AsyncSubject) subject.complete();
  subject.subscribe({
    next: function after(value) {
      log.push(['after', value]);
    },
  });
  if (Kind !== AsyncSubject) subject.complete();
}
await report();
