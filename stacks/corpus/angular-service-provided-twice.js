// Expects no-subscriber. A feature lists a root service in its own providers, and so gets a second BehaviorSubject.
import { finish, hasBug } from './lib/program.js';
import '@angular/compiler';
import { Injector } from '@angular/core';
import { traceEmitter } from 'pubscope';
import { BehaviorSubject, map, Subject } from 'rxjs';

traceEmitter(Subject.prototype);

class CartService {
  items = new BehaviorSubject([]);
  add(item) {
    this.items.next([...this.items.value, item]); // faulty
  }
}

const provider = { provide: CartService, useFactory: () => new CartService() };
const root = Injector.create({ providers: [provider] });
const feature = Injector.create({ providers: hasBug ? [provider] : [], parent: root });

const count = root.get(CartService).items.pipe(map((items) => items.length));
count.subscribe(function showBadge() {});
feature.get(CartService).add('tea');
await finish();
