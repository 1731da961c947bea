// Expects late-subscriber. A constructor emits before its caller can have subscribed.
import { EventEmitter } from 'node:events';
import { finish, hasBug } from './lib/program.js';
import { traced } from 'pubscope';

class Job extends traced(EventEmitter) {
  constructor() {
    super();
    if (hasBug) this.report('queued');
    else queueMicrotask(() => this.report('queued'));
  }
  report(status) {
    this.emit('status', status); // faulty
  }
}

const job = new Job();
job.on('status', function showStatus() {});
await Promise.resolve();
job.report('done');
await finish();
