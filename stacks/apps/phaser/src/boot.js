import Phaser from 'phaser';

export class Boot extends Phaser.Scene {
  constructor() {
    super('boot');
  }

  create() {
    this.drawDisc('firefly', 4, 0x8ecae6);
    this.drawDisc('coin', 24, 0xfca311);
    this.registry.set({ score: 0, coins: 0 });
    this.scene.launch('hud').start('play');
  }

  drawDisc(key, radius, colour) {
    const graphics = this.add.graphics().fillStyle(colour).fillCircle(radius, radius, radius);
    graphics.generateTexture(key, radius * 2, radius * 2).destroy();
  }
}
