// One subscription and one publish on each kind of bus. A test finds their lines by the event's name.
import Backbone from 'backbone';
import EventEmitter3 from 'eventemitter3';
import { EventEmitter } from 'events';
import mitt from 'mitt';
import { traced, TracedEvent, traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';
import { Subject } from 'rxjs';

class HomeMade {
  #listeners = [];
  listen(name, listener) {
    this.#listeners.push({ name, listener });
  }
  send(name, payload) {
    for (const each of this.#listeners) if (each.name === name) each.listener(payload);
  }
}

class Saved extends TracedEvent {
  static eventName = 'Saved';
}

const received = [];
const receive = (payload) => received.push(payload);

const small = traceEmitter(mitt());
small.on('mitt', receive);
small.emit('mitt', 1);

const three = traceEmitter(new EventEmitter3());
three.once('eventemitter3', receive);
three.emit('eventemitter3', 1);

const nodes = new (traced(EventEmitter))();
nodes.on('events', receive);
nodes.emit('events', 1);

const model = traceEmitter(new Backbone.Model());
model.on('backbone', receive);
model.trigger('backbone', 1);

const own = traceEmitter(new HomeMade(), { methods: { publish: 'send', subscribe: 'listen' } });
own.listen('home-made', receive);
own.send('home-made', 1);

traceEmitter(document);
document.addEventListener('dispatched', receive);
document.dispatchEvent(new CustomEvent('dispatched'));
document.addEventListener('bubbled', receive);
document.body.dispatchEvent(new CustomEvent('bubbled', { bubbles: true }));

const subject = traceEmitter(new Subject(), { name: 'prices' });
subject.subscribe(receive); // 'prices'
subject.next(1); // 'prices'

const saved = new Saved();
saved.subscribe(receive); // 'Saved'
saved.publish(1); // 'Saved'

window.exportTrace = exportTrace;
