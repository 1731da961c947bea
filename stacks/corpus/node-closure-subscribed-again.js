// Known miss. One object subscribes a closure twice, which looks like two objects that each subscribe once.
import { EventEmitter } from 'node:events';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const sensor = traceEmitter(new EventEmitter(), { name: 'sensor' });

class Gauge {
  attach() {
    if (!hasBug && this.isAttached) return;
    this.isAttached = true;
    sensor.on('reading', (value) => (this.value = value)); // faulty
  }
}

const gauge = new Gauge();
for (const value of [1, 2]) {
  gauge.attach();
  sensor.emit('reading', value);
}
await finish();
