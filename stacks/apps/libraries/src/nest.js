import 'reflect-metadata';
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { log, report, trace } from './tracing.js';

trace(EventEmitter2.prototype);
class Orders {
  async charge() {
    await Promise.resolve();
    throw new Error('closed');
  }
  reserve() {
    throw new Error('sold out');
  }
  confirm(id) {
    return [id, this instanceof Orders];
  }
}
for (const key of ['charge', 'reserve', 'confirm'])
  OnEvent('placed')(Orders.prototype, key, Object.getOwnPropertyDescriptor(Orders.prototype, key));
Injectable()(Orders);
class App {
  name = 'shop';
}
Module({ imports: [EventEmitterModule.forRoot()], providers: [Orders] })(App);

const logger = { log() {}, warn() {}, error: (message) => log.push(message) };
const app = await NestFactory.createApplicationContext(App, { logger });
log.push(await app.get(EventEmitter2).emitAsync('placed', 7));
await report();
await app.close();
