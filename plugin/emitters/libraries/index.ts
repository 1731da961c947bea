import type { Library } from '../library.ts';
import { angularOutput } from './angular-output.ts';
import { aurelia } from './aurelia.ts';
import { backbone } from './backbone.ts';
import { componentEmitter } from './component-emitter.ts';
import { diagramJs } from './diagram-js.ts';
import { emittery } from './emittery.ts';
import { eventemitter2 } from './eventemitter2.ts';
import { eventemitter3 } from './eventemitter3.ts';
import { events } from './events.ts';
import { jquery } from './jquery.ts';
import { leaflet } from './leaflet.ts';
import { mitt } from './mitt.ts';
import { nanoevents } from './nanoevents.ts';
import { pubsubJs } from './pubsub-js.ts';
import { rxjs } from './rxjs.ts';
import { socketIoClient } from './socket-io-client.ts';
import { socketIoServer } from './socket-io-server.ts';
import { tinyEmitter } from './tiny-emitter.ts';
import { uppy } from './uppy.ts';
import { wavesurfer } from './wavesurfer.ts';

export const LIBRARIES: readonly Library[] = [
  angularOutput,
  aurelia,
  backbone,
  componentEmitter,
  diagramJs,
  emittery,
  eventemitter2,
  eventemitter3,
  events,
  jquery,
  leaflet,
  mitt,
  nanoevents,
  pubsubJs,
  rxjs,
  socketIoClient,
  socketIoServer,
  tinyEmitter,
  uppy,
  wavesurfer,
];
