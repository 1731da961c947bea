import { setImmediate } from 'node:timers/promises';
import type { SourceLoader } from '../trace/source/loader.ts';
import type { Resolution, ResolveFrame } from '../trace/source/resolution.ts';
import { createResolver } from '../trace/source/resolver.ts';
import { unmapped } from '../trace/source/unmapped.ts';
import { formatCount, plural } from '../trace/text/format.ts';

const INTERRUPTED = 'The command was interrupted before it resolved this site.';
/** How long the resolver may work before timers and signals get their turn. */
const SLICE_MS = 50;

/** A resolver that counts its sites, lets the event loop run as it works, and can be stopped. */
export class StoppableResolver {
  /** The signal that stopped it. */
  stoppedBy: NodeJS.Signals | undefined;
  readonly #resolve: ResolveFrame;
  /** Each answers one unfinished site as unmapped. */
  readonly #unfinished = new Set<() => void>();
  #asked = 0;
  #finished = 0;
  #lastTurn = Promise.resolve();
  #sliceEnd = 0;

  constructor(loader: SourceLoader) {
    this.#resolve = createResolver({ ...loader, pause: () => this.#nextTurn() });
  }

  readonly resolve: ResolveFrame = (frame, pageUrl) =>
    new Promise<Resolution>((answer) => {
      this.#asked++;
      const giveUp = (): void => answer(unmapped(frame, INTERRUPTED));
      if (this.stoppedBy) return giveUp();
      this.#unfinished.add(giveUp);
      void this.#resolve(frame, pageUrl).then((resolution) => {
        if (this.#unfinished.delete(giveUp)) this.#finished++;
        answer(resolution);
      });
    });

  /** How many of the sites that it was given it has not finished. */
  get left(): number {
    return this.#asked - this.#finished;
  }

  /** `total` is for a caller that has yet to give it some of the sites. */
  status(total = this.#asked): string {
    const count = `${formatCount(this.#finished)} of ${plural(total, 'site')}`;
    return `resolved ${count}. Ctrl+C writes the trace without waiting`;
  }

  /** Every unfinished site, and any later one, comes back at once as unmapped. */
  stop(signal: NodeJS.Signals): void {
    this.stoppedBy ??= signal;
    for (const giveUp of this.#unfinished) giveUp();
    this.#unfinished.clear();
  }

  /** All the sites of a script become ready together, so they wait in line. Once stopped, the line stands still. */
  #nextTurn(): Promise<void> {
    this.#lastTurn = this.#lastTurn.then(async () => {
      if (performance.now() > this.#sliceEnd) {
        await setImmediate();
        this.#sliceEnd = performance.now() + SLICE_MS;
      }
      if (this.stoppedBy) await new Promise(() => {});
    });
    return this.#lastTurn;
  }
}
