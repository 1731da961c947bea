import Phaser from 'phaser';

export class Hud extends Phaser.Scene {
  constructor() {
    super('hud');
  }

  create() {
    this.scoreText = this.add.text(12, 12, 'Score: 0');
    this.registry.events.on('changedata-score', this.showScore, this);
    this.registry.events.on('changedata-coins', (_game, coins) => {
      document.querySelector('#coins').value = coins;
    });

    const play = this.scene.get('play');
    play.events.on('coin-collected', this.onCoinCollected, this);
    play.events.on('scattered', ({ count }) => this.write(`Scattered ${count} fireflies`));
  }

  showScore(_game, score) {
    this.scoreText.setText(`Score: ${score}`);
    document.querySelector('#score').value = score;
  }

  onCoinCollected({ value }) {
    this.write(`Collected ${value}`);
  }

  write(text) {
    document.querySelector('#log').append(Object.assign(document.createElement('li'), { textContent: text }));
  }
}
