// Expects failed-unsubscribe. A view removes a newly bound function, so each opening leaves a listener behind.
import { EventEmitter } from 'node:events';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const store = traceEmitter(new EventEmitter(), { name: 'store' });

class CartView {
  redraw = this.render.bind(this);
  open() {
    store.on('change', this.redraw);
  }
  close() {
    store.off('change', hasBug ? this.render.bind(this) : this.redraw); // faulty
  }
  render() {}
}

for (let count = 0; count < 3; count++) {
  const view = new CartView();
  view.open();
  store.emit('change');
  view.close();
}
await finish();
