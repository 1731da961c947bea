// Expects collateral-unsubscribe. One session ends with `removeAllListeners`, and the other hears no more prices.
import { EventEmitter } from 'node:events';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const feed = traceEmitter(new EventEmitter(), { name: 'feed' });

class Session {
  sent = [];
  forward = (price) => this.sent.push(price);
  constructor() {
    feed.on('price', this.forward);
  }
  end() {
    if (hasBug) feed.removeAllListeners('price'); // faulty
    else feed.off('price', this.forward);
  }
}

const sessions = [new Session(), new Session()];
feed.emit('price', 101);
sessions[0].end();
feed.emit('price', 102);
await finish();
