// The work of each row that runs in a page. `work()` is timed, and does `interactions` of what the row names.
// `tidyUp()` follows it, untimed.

function bpmn() {
  const { editor } = window;
  const modeling = editor.modeler.get('modeling');
  const commandStack = editor.modeler.get('commandStack');
  return {
    interactions: 1,
    work() {
      const tasks = Array.from({ length: 5 }, () => editor.addTask());
      for (const task of tasks) modeling.moveElements([task], { x: 10, y: 120 });
    },
    tidyUp() {
      while (commandStack.canUndo()) commandStack.undo();
    },
  };
}

/** Steps the game by hand, so that every round has the same frames whatever the display does. */
function phaser() {
  const FRAMES = 30;
  const FRAME_MS = 1000 / 60;
  const { game } = window;
  game.loop.sleep();
  // Tweens read the wall clock for themselves.
  game.scene.getScene('play').tweens.getDelta = () => FRAME_MS;
  let time = game.loop.now;
  return {
    interactions: FRAMES,
    work() {
      for (let frame = 0; frame < FRAMES; frame++) {
        time += FRAME_MS;
        game.step(time, FRAME_MS);
      }
    },
  };
}

/** Each emitter has one subscriber, which hears one of its five publishes. */
function emitters() {
  const EVENTS = ['created', 'added', 'moved', 'removed', 'destroyed'];
  const { game } = window;
  game.loop.sleep();
  const Emitter = game.events.constructor;
  const sprites = game.scene.getScene('play').fireflies.getChildren();
  const onMoved = (sprite) => sprite.toggleFlipX();
  return {
    interactions: 1,
    work() {
      for (let index = 0; index < 400; index++) {
        const emitter = new Emitter();
        emitter.on('moved', onMoved);
        for (const event of EVENTS) emitter.emit(event, sprites[index % sprites.length]);
        emitter.off('moved', onMoved);
      }
    },
  };
}

export const PAGE_WORK = { bpmn, phaser, emitters };
