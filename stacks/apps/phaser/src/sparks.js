// The same game, with a button that makes and destroys many sprites at once.
import './main.js';

const SPARKS = 200;
const { game } = window;

game.events.on('sparks-thrown', ({ count }) => game.scene.getScene('hud').write(`Threw ${count} sparks`));

document.querySelector('#sparks').addEventListener('click', () => {
  const play = game.scene.getScene('play');
  const sparks = Array.from({ length: SPARKS }, (_, index) => play.add.sprite(index * 4, 120, 'firefly'));
  for (const spark of sparks) spark.destroy();
  window.tally?.('sparks-thrown');
  game.events.emit('sparks-thrown', { count: sparks.length });
});
