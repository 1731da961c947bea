// Expects subscription-leak. A component subscribes to a service's subject whenever its input changes.
import './lib/dom.js';
import '@angular/compiler';
import { Component, createComponent, provideExperimentalZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { traceEmitter } from 'pubscope';
import { Subject } from 'rxjs';
import { finish, hasBug } from './lib/program.js';

const rates = traceEmitter(new Subject(), { name: 'rates' });

class Total {
  ngOnChanges() {
    if (!hasBug) this.subscription?.unsubscribe();
    this.subscription = rates.subscribe((rate) => (this.total = rate * this.amount)); // faulty
  }
}
Component({ selector: 'app-total', template: '{{ total }}', inputs: ['amount'] })(Total);

const app = await createApplication({ providers: [provideExperimentalZonelessChangeDetection()] });
const total = createComponent(Total, { environmentInjector: app.injector });
for (const amount of [5, 8]) {
  total.setInput('amount', amount);
  total.changeDetectorRef.detectChanges();
  rates.next(1.1);
}
await finish();
