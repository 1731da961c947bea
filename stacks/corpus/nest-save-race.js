// Expects race. Two updates of one profile are indexed at once, and the older is written last.
import 'reflect-metadata';
import { setTimeout as delay } from 'node:timers/promises';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

traceEmitter(EventEmitter2.prototype);

class SearchIndex {
  names = new Map();
  async reindex({ id, name }) {
    await delay(name === 'Ada' ? 200 : 10);
    this.names.set(id, name);
  }
}
const { prototype } = SearchIndex;
OnEvent('profile.updated')(prototype, 'reindex', Object.getOwnPropertyDescriptor(prototype, 'reindex'));

class App {}
Module({ imports: [EventEmitterModule.forRoot()], providers: [SearchIndex] })(App);
const events = (await NestFactory.createApplicationContext(App, { logger: false })).get(EventEmitter2);

const updates = [];
for (const name of ['Ada', 'Grace']) {
  const update = events.emitAsync('profile.updated', { id: 7, name }); // faulty
  updates.push(update);
  if (!hasBug) await update;
}
await Promise.all(updates);
await finish();
