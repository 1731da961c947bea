// Expects name-mismatch. The decorator's name has another tense than the one that is emitted.
import { finish, hasBug } from './lib/program.js';
import { injectEvents, onEvent, start } from './lib/nest-app.js';

class Orders {
  constructor(events) {
    this.events = events;
  }
  ship(id) {
    this.events.emit('order.shipped', { id });
  }
}
injectEvents(Orders);

class Tracking {
  begin() {} // faulty
}
onEvent(Tracking, 'begin', hasBug ? 'order.ship' : 'order.shipped');

const app = await start([Orders, Tracking]);
app.get(Orders).ship(7);
await finish();
