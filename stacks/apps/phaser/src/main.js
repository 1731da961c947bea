import './tracing.js';
import Phaser from 'phaser';
import { Boot } from './boot.js';
import { Hud } from './hud.js';
import { Play } from './play.js';

const game = new Phaser.Game({
  // With no GPU, WebGL is drawn in software, and that would be nearly all of a frame.
  type: Phaser.CANVAS,
  parent: 'game',
  width: 800,
  height: 480,
  backgroundColor: '#14213d',
  banner: false,
  audio: { noAudio: true },
  seed: ['coin field'],
  physics: { default: 'arcade' },
  scene: [Boot, Play, Hud],
});

document
  .querySelector('#bonus')
  .addEventListener('click', () => game.events.emit('bonus-requested', { value: 50 }));

window.game = game;
