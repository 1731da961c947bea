// Bundled and run before a page's own scripts, so the tracer neither rewrites it nor sees it subscribe.
import { decodeTables } from '../../trace/wire/decode-rows.ts';
import { attachReader } from '../page/reader.js';

const FRAMES = 60;
const FRAME_MS = 1000 / 60;
/** The tracer sends to a reader every 50 ms. */
const FRAMES_PER_FLUSH = 3;

const made = {};
const batches = [];
let flush;
let clickedAt;
let clickTime;

// The app's listener and its microtasks run between these two.
addEventListener('click', () => (clickedAt = performance.now()), { capture: true });
addEventListener('click', () => {
  flush();
  clickTime = performance.now() - clickedAt;
});

window.probe = {
  /** Attaches the reader. What the app published while it loaded is left out of both counts. */
  start() {
    flush = attachReader((batch) => batches.push(batch));
    flush();
    batches.length = 0;
    // An app calls this once for each publish that it makes or receives.
    window.tally = (event) => (made[event] = (made[event] ?? 0) + 1);
  },

  takeClickTime() {
    const time = clickTime;
    if (time === undefined) throw new Error('The click did not reach the window.');
    clickTime = undefined;
    return time;
  },

  /** Steps the game by hand, so that every round has the same frames whatever the display does. */
  timeFrame() {
    const { game } = window;
    // Tweens read the wall clock for themselves.
    game.scene.getScene('play').tweens.getDelta = () => FRAME_MS;
    const start = performance.now();
    for (let frame = 1; frame <= FRAMES; frame++) {
      game.step((game.loop.now += FRAME_MS), FRAME_MS);
      if (frame % FRAMES_PER_FLUSH === 0) flush();
    }
    return (performance.now() - start) / FRAMES;
  },

  count() {
    flush();
    // By id, since a record that changes is sent again.
    const kept = new Map();
    for (const batch of batches.map((text) => JSON.parse(text))) {
      for (const { id, event } of decodeTables(batch, batch.origin).publishes) {
        kept.set(`${batch.source} ${id}`, event);
      }
    }
    return { made, kept: [...kept.values()] };
  },
};
