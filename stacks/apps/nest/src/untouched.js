// Knows nothing of Pubscope. Places an order for each line of its input.
import 'reflect-metadata';
import { createInterface } from 'node:readline';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule } from '@nestjs/event-emitter';
import { providers } from './providers.cjs';

function Shop() {}
Module({ imports: [EventEmitterModule.forRoot()], providers })(Shop);
const app = await NestFactory.createApplicationContext(Shop, { logger: false });
for await (const id of createInterface(process.stdin))
  await app.get(EventEmitter2).emitAsync('order.placed', { id });
await app.close();
