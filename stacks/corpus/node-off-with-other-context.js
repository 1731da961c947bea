// Expects failed-unsubscribe. In a `function` callback, `this` is no longer the context that was subscribed.
import EventEmitter from 'eventemitter3';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const game = traceEmitter(new EventEmitter(), { name: 'game' });

class Enemy {
  events = new EventEmitter();
  spawn() {
    const { move } = this;
    const enemy = this;
    game.on('step', move, this);
    this.events.once('died', function despawn() {
      game.off('step', move, hasBug ? this : enemy); // faulty
    });
  }
  move() {}
}

const enemy = new Enemy();
enemy.spawn();
game.emit('step');
enemy.events.emit('died');
await finish();
