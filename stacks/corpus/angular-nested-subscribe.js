// Expects subscription-leak. Each change of route subscribes to the store again, where switchMap was meant.
import '@angular/compiler';
import { EventEmitter } from '@angular/core';
import { traceEmitter } from 'pubscope';
import { map, Subject, switchMap } from 'rxjs';
import { finish, hasBug } from './lib/program.js';

const route = traceEmitter(new EventEmitter(), { name: 'route' });
const stock = traceEmitter(new Subject(), { name: 'stock' });

class ProductPage {
  ngOnInit() {
    if (hasBug) {
      route.subscribe((id) => {
        stock.subscribe((levels) => (this.level = levels[id])); // faulty
      });
    } else {
      route
        .pipe(switchMap((id) => stock.pipe(map((levels) => levels[id]))))
        .subscribe((level) => (this.level = level));
    }
  }
}

new ProductPage().ngOnInit();
for (const id of ['pen', 'ink']) {
  route.emit(id);
  stock.next({ pen: 3, ink: 0 });
}
await finish();
