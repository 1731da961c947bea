import Phaser from 'phaser';
import { configure, traceEmitter } from 'pubscope';

const query = new URLSearchParams(location.search);

if (!query.has('untraced')) {
  if (query.has('thin')) configure({ thin: true });
  // Input, tweens and the registry extend eventemitter3 itself, which is the parent of Phaser's own emitter.
  traceEmitter(Object.getPrototypeOf(Phaser.Events.EventEmitter.prototype));
}
