// Starts a NestJS application. Plain JavaScript has no decorators, so they are applied as calls.
import 'reflect-metadata';
import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter2, EventEmitterModule, OnEvent } from '@nestjs/event-emitter';
import { traceEmitter } from 'pubscope';

traceEmitter(EventEmitter2.prototype);

export function injectEvents(Provider) {
  Inject(EventEmitter2)(Provider, undefined, 0);
}

export function onEvent({ prototype }, method, event) {
  OnEvent(event)(prototype, method, Object.getOwnPropertyDescriptor(prototype, method));
}

export function start(providers) {
  for (const Provider of providers) Injectable()(Provider);
  const AppModule = class {};
  Module({ imports: [EventEmitterModule.forRoot()], providers })(AppModule);
  return NestFactory.createApplicationContext(AppModule, { logger: false });
}
