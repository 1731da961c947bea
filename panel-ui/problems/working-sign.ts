import { signal } from '@preact/signals';

const DELAY_MS = 500;

/** Says whether the list is noticeably behind. A quick scan never shows it, and it stays on between long ones. */
export class WorkingSign {
  readonly isShown = signal(false);
  #timer: ReturnType<typeof setTimeout> | undefined;

  scanBegan(): void {
    this.#showSoon(true);
  }

  scanEnded(isAnotherDue: boolean): void {
    if (isAnotherDue) clearTimeout(this.#timer);
    else this.#showSoon(false);
  }

  reset(): void {
    clearTimeout(this.#timer);
    this.isShown.value = false;
  }

  #showSoon(isShown: boolean): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => (this.isShown.value = isShown), DELAY_MS);
  }
}
