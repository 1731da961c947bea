// Places one order, and prints the handlers that ran and the trace.
import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule } from '@nestjs/event-emitter';
import { traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';
import { calls, providers } from './providers.cjs';

traceEmitter(EventEmitter2.prototype);

function Shop() {}
Module({ imports: [EventEmitterModule.forRoot()], providers })(Shop);
const app = await NestFactory.createApplicationContext(Shop, { logger: false });
await app.get(EventEmitter2).emitAsync('order.placed', { id: 1 });
console.log(JSON.stringify({ calls, trace: await exportTrace() }));
await app.close();
