const isEditorUp = () => 'editor' in window;

/** The game's loop is then stopped, so that neither page takes the processor during the other's turn. */
function isGameUp() {
  if (!window.game?.scene.isActive('play')) return false;
  window.game.loop.sleep();
  return true;
}

/**
 * `app` is a folder of stacks/apps/, `path` a page of it, and `button` what an action clicks. A target is a ratio to
 * the untraced cost, except that of `memory`, which is in MB.
 */
export const ROWS = {
  bpmn: {
    title: 'bpmn-js: a click adds a task',
    app: 'bpmn',
    isUp: isEditorUp,
    button: '#add-task',
    target: 1.2,
  },
  backbone: {
    title: 'Backbone: a click makes 327 models and 202 views',
    app: 'backbone',
    isUp: isEditorUp,
    button: '#add-section',
    target: 1.2,
  },
  phaser: {
    title: 'Phaser: a frame with 200 moving sprites',
    app: 'phaser',
    isUp: isGameUp,
    target: 1.1,
  },
  sprites: {
    title: 'Phaser: a click makes and destroys 200 sprites',
    app: 'phaser',
    path: 'sparks.html',
    isUp: isGameUp,
    button: '#sparks',
    target: 2,
  },
  express: { target: 1.3, targetWithCommand: 1.6 },
  memory: { target: 300 },
};
