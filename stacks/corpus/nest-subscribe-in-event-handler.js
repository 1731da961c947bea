// Expects subscription-leak. A service subscribes in the handler of an event that comes again.
import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

traceEmitter(EventEmitter2.prototype);

class Mailer {
  configure() {
    if (!hasBug && this.isListening) return;
    this.isListening = true;
    events.on('order.paid', (order) => this.send(order)); // faulty
  }
  send() {}
}
const { prototype } = Mailer;
OnEvent('config.loaded')(prototype, 'configure', Object.getOwnPropertyDescriptor(prototype, 'configure'));

class Shop {}
Module({ imports: [EventEmitterModule.forRoot()], providers: [Mailer] })(Shop);

const app = await NestFactory.createApplicationContext(Shop, { logger: false });
const events = app.get(EventEmitter2);
for (const id of [1, 2]) {
  events.emit('config.loaded');
  events.emit('order.paid', { id });
}
await finish();
