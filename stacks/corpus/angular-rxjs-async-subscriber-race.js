// Expects race. A component loads in an async subscriber, where `switchMap` would drop the stale answer.
import '@angular/compiler';
import { setTimeout as delay } from 'node:timers/promises';
import { EventEmitter } from '@angular/core';
import { traceEmitter } from 'pubscope';
import { switchMap } from 'rxjs';
import { finish, hasBug } from './lib/program.js';

const selected = traceEmitter(new EventEmitter(), { name: 'heroSelected' });
const loads = [];

function loadHero(id) {
  loads.push(delay(id === 1 ? 200 : 10, { id }));
  return loads.at(-1);
}

class HeroDetail {
  ngOnInit() {
    const load = async (id) => {
      this.hero = await loadHero(id);
    };
    if (hasBug) selected.subscribe(load); // faulty
    else selected.pipe(switchMap(loadHero)).subscribe((hero) => (this.hero = hero));
  }
}

new HeroDetail().ngOnInit();
selected.emit(1);
selected.emit(2);
await Promise.all(loads);
await delay(0);
await finish();
