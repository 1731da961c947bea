import type { GeneratedFrame, Resolution, ResolveFrame } from '../../trace/source/resolution.ts';
import { unmapped } from '../../trace/source/unmapped.ts';
import { siteKey } from '../../trace/store/site-table.ts';

interface Question {
  readonly frame: GeneratedFrame;
  readonly answers: ((resolution: Resolution) => void)[];
}

/** Resolves frames by what the command says of them, which comes unasked, before or after their batch. */
export class ReceivedSites {
  readonly #received = new Map<string, Resolution>();
  readonly #waiting = new Map<string, Question>();

  readonly resolve: ResolveFrame = async (frame) => {
    const key = siteKey(frame);
    const known = this.#received.get(key);
    if (known) return known;
    const question = this.#waiting.get(key) ?? { frame, answers: [] };
    this.#waiting.set(key, question);
    return new Promise((answer) => question.answers.push(answer));
  };

  tell(key: string, resolution: Resolution): void {
    this.#received.set(key, resolution);
    this.#answer(key, resolution);
  }

  /** An export waits for every site, so none may be left waiting for an answer that will not come. */
  giveUp(): void {
    for (const [key, { frame }] of this.#waiting)
      this.#answer(key, unmapped(frame, 'pubscope run did not resolve it.'));
  }

  #answer(key: string, resolution: Resolution): void {
    for (const answer of this.#waiting.get(key)?.answers ?? []) answer(resolution);
    this.#waiting.delete(key);
  }
}
