import type { Adapter } from '../adapter.ts';
import { angularOutput } from './angular-output.ts';
import { aurelia } from './aurelia.ts';
import { backbone } from './backbone.ts';
import { componentEmitter, componentEmitter1 } from './component-emitter.ts';
import { emittery } from './emittery.ts';
import { eventTarget } from './event-target.ts';
import { eventemitter2 } from './eventemitter2.ts';
import { eventemitter3 } from './eventemitter3/eventemitter3.ts';
import { jquery } from './jquery/jquery.ts';
import { leaflet } from './leaflet.ts';
import { mitt } from './mitt.ts';
import { nanoevents } from './nanoevents.ts';
import { nodeEvents } from './node-events.ts';
import { pubsubJs } from './pubsub-js.ts';
import { rxjs } from './rxjs.ts';
import { socketIoClient } from './socket-io/client.ts';
import { socketIoServer } from './socket-io/server.ts';
import { tinyEmitter } from './tiny-emitter.ts';
import { usualMethods } from './usual-methods.ts';

/** The first that recognises an emitter traces it, so the more particular come first. */
export const ADAPTERS: readonly Adapter[] = [
  socketIoClient,
  socketIoServer,
  jquery,
  eventemitter2,
  eventemitter3,
  nodeEvents,
  emittery,
  mitt,
  nanoevents,
  tinyEmitter,
  componentEmitter,
  componentEmitter1,
  backbone,
  leaflet,
  aurelia,
  pubsubJs,
  rxjs,
  angularOutput,
  eventTarget,
  usualMethods,
];
