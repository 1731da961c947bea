import { fullLayout } from './full-layout.ts';
import type { Layout, Shape } from './layout.ts';

/** About what dagre lays out in a frame or two. */
const MAIN_THREAD_EDGES = 60;
const WORKER_PATIENCE = 8000;

/** Lays out large graphs in a worker. Where a page refuses workers, they get a quick and rougher layout. */
export class LayoutRunner {
  readonly #startWorker: () => Worker;
  #cancel: (() => void) | undefined;
  #refused = false;

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
  }

  /** Calls `done`, perhaps at once, unless another layout or `stop` comes first. */
  run(shape: Shape, done: (layout: Layout) => void): void {
    this.stop();
    const runHere = (): void => {
      this.stop();
      done(fullLayout(shape, MAIN_THREAD_EDGES));
    };
    if (this.#refused || shape.edges.length <= MAIN_THREAD_EDGES) return runHere();
    let worker: Worker;
    try {
      worker = this.#startWorker();
    } catch {
      this.#refused = true;
      return runHere();
    }
    const timer = setTimeout(runHere, WORKER_PATIENCE);
    this.#cancel = () => {
      clearTimeout(timer);
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Layout>) => {
      this.stop();
      done(data);
    };
    worker.onerror = (event) => {
      // Otherwise an error in the worker is reported as one of the app's.
      event.preventDefault();
      // A worker that could not load gives a plain event.
      this.#refused = !(event instanceof ErrorEvent);
      runHere();
    };
    worker.postMessage(shape);
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}
