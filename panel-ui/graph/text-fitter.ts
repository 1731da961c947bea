const MAX_CHARACTERS = 120;
const MAX_CACHED = 5000;

/** SVG text has no ellipsis of its own. This cuts from the middle, where names differ least. */
export class TextFitter {
  readonly #context = document.createElement('canvas').getContext('2d');
  readonly #cache = new Map<string, string>();
  readonly #family: string;

  constructor(family: string) {
    this.#family = family;
  }

  /** `style` is the start of a CSS font, such as `600 11px`. */
  fit(text: string, style: string, width: number): string {
    const key = `${style} ${width} ${text}`;
    if (!this.#cache.has(key)) {
      if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
      this.#cache.set(key, this.#cut(text, style, width));
    }
    return this.#cache.get(key)!;
  }

  measure(text: string, style: string): number {
    if (!this.#context) return 0;
    this.#context.font = `${style} ${this.#family}`;
    return this.#context.measureText(text.slice(0, MAX_CHARACTERS)).width;
  }

  #cut(text: string, style: string, width: number): string {
    const context = this.#context;
    if (!context) return text;
    context.font = `${style} ${this.#family}`;
    const fits = (candidate: string): boolean => context.measureText(candidate).width <= width;
    if (text.length <= MAX_CHARACTERS && fits(text)) return text;
    const head = Array.from(text.slice(0, MAX_CHARACTERS));
    const tail = Array.from(text.slice(-MAX_CHARACTERS));
    const keeping = (count: number): string =>
      `${head.slice(0, Math.floor(count * 0.4)).join('')}…${tail.slice(-Math.ceil(count * 0.6)).join('')}`;
    let [low, high] = [1, head.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (fits(keeping(middle))) low = middle;
      else high = middle - 1;
    }
    return keeping(low);
  }
}
