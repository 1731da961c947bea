// Expects subscription-leak. One object subscribes a new function each time that it is given a source.
import EventEmitter from 'eventemitter3';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const clock = traceEmitter(new EventEmitter(), { name: 'clock' });

class Player {
  load(track) {
    if (!hasBug && this.advance) clock.off('tick', this.advance, this);
    this.advance = () => track.position++;
    clock.on('tick', this.advance, this); // faulty
  }
}

const player = new Player();
for (const title of ['one', 'two']) {
  player.load({ title, position: 0 });
  clock.emit('tick');
}
await finish();
