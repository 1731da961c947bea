import Phaser from 'phaser';

const FIREFLIES = 200;
const COIN_PLACES = [160, 280, 400, 520, 640];

export class Play extends Phaser.Scene {
  constructor() {
    super('play');
  }

  create() {
    this.fireflies = this.physics.add.group({ bounceX: 1, bounceY: 1, collideWorldBounds: true });
    for (let count = 0; count < FIREFLIES; count++) this.spawnFirefly();
    for (const x of COIN_PLACES) this.spawnCoin(x, 240, 10);

    this.physics.world.on('worldbounds', this.turnFirefly, this);
    this.events.on('coin-collected', this.addScore, this);
    this.game.events.on('bonus-requested', ({ value }) => this.spawnCoin(400, 100, value));
    this.input.keyboard.on('keydown-SPACE', this.scatter, this);
  }

  update() {
    for (const firefly of this.fireflies.getChildren()) firefly.rotation = firefly.body.velocity.angle();
  }

  spawnFirefly() {
    const { x, y } = this.physics.world.bounds.getRandomPoint();
    const firefly = this.fireflies.create(x, y, 'firefly');
    firefly.body.onWorldBounds = true;
    this.launch(firefly);
  }

  launch(firefly) {
    this.physics.velocityFromAngle(
      Phaser.Math.RND.angle(),
      Phaser.Math.RND.between(60, 160),
      firefly.body.velocity,
    );
  }

  turnFirefly(body) {
    window.tally?.('worldbounds');
    body.gameObject.toggleFlipX();
  }

  spawnCoin(x, y, value) {
    const coin = this.add.sprite(x, y, 'coin').setInteractive();
    this.tweens.add({ targets: coin, y: y - 8, duration: 600, ease: 'Sine.inOut', yoyo: true, repeat: -1 });
    coin.on('pointerdown', () => {
      coin.disableInteractive();
      this.events.emit('coin-collected', { coin, value });
      this.fadeOut(coin);
    });
    this.registry.inc('coins', 1);
  }

  fadeOut(coin) {
    this.tweens.killTweensOf(coin);
    this.tweens.add({ targets: coin, alpha: 0, scale: 2, duration: 200 }).once('complete', () => {
      coin.destroy();
      this.registry.inc('coins', -1);
    });
  }

  addScore({ value }) {
    this.registry.inc('score', value);
  }

  scatter() {
    for (const firefly of this.fireflies.getChildren()) this.launch(firefly);
    this.events.emit('scattered', { count: this.fireflies.getLength() });
  }
}
