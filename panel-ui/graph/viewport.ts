import { signal } from '@preact/signals';
import { select, type Selection } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent } from 'd3-zoom';
import type { Box } from './layout/layout.ts';

const MARGIN = 16;
const MIN_SCALE = 0.02;
const MAX_SCALE = 3;
/** Below this, names cannot be read. */
const LEGIBLE_SCALE = 0.68;
const READING_SCALE = 0.9;
export const ZOOM_STEP = 1.3;

/** Pan and zoom: which part of the layout the SVG element shows. */
export class Viewport {
  readonly transform = signal(zoomIdentity);
  readonly size = signal({ width: 0, height: 0 });
  /** The user chose this view, so it stays until they ask for another graph. */
  chosen = false;
  svg: SVGSVGElement | undefined;

  readonly #zoom = zoom<SVGSVGElement, unknown>()
    .scaleExtent([MIN_SCALE, MAX_SCALE])
    .clickDistance(4)
    .extent(() => [
      [0, 0],
      [this.size.peek().width, this.size.peek().height],
    ])
    .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (sourceEvent) this.chosen = true;
      this.transform.value = transform;
    });
  #selection: Selection<SVGSVGElement, unknown, null, undefined> | undefined;

  attach(svg: SVGSVGElement): () => void {
    this.svg = svg;
    const selection = select(svg).call(this.#zoom).on('dblclick.zoom', null);
    this.#selection = selection.call(this.#zoom.transform, this.transform.peek());
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = svg;
      const before = this.size.peek();
      // A hidden tab has no size, and must find its view as it left it.
      if (width > 0 && (width !== before.width || height !== before.height))
        this.size.value = { width, height };
    };
    const observer = new ResizeObserver(measure);
    observer.observe(svg);
    measure();
    return () => {
      observer.disconnect();
      selection.on('.zoom', null);
    };
  }

  /** The part of the layout in sight. */
  get visible(): Box {
    const { x, y, k } = this.transform.value;
    const { width, height } = this.size.value;
    return { x: -x / k, y: -y / k, width: width / k, height: height / k };
  }

  shows(box: Box): boolean {
    const { x, y, width, height } = this.visible;
    return box.x >= x && box.y >= y && box.x + box.width <= x + width && box.y + box.height <= y + height;
  }

  fitsLegibly(box: Box): boolean {
    return this.#scaleFor(box) >= LEGIBLE_SCALE;
  }

  /** Fits a box, as a view that the user did not choose. */
  open(box: Box): void {
    const scale = this.#scaleFor(box);
    const { width, height } = this.size.peek();
    const left = (width - box.width * scale) / 2;
    const top = (height - box.height * scale) / 2;
    this.#set(Math.round(left - box.x * scale), Math.round(top - box.y * scale), scale);
    this.chosen = false;
  }

  fit(box: Box): void {
    this.centre(box, this.#scaleFor(box));
  }

  /** Brings a box into sight at a size that can be read, if it is not so already. */
  reveal(box: Box): void {
    const { k } = this.transform.peek();
    if (k < LEGIBLE_SCALE) this.centre(box, READING_SCALE);
    else if (!this.shows(box)) this.centre(box);
  }

  centre(box: Box, scale = this.transform.peek().k): void {
    const { width, height } = this.size.peek();
    this.#set(
      width / 2 - (box.x + box.width / 2) * scale,
      height / 2 - (box.y + box.height / 2) * scale,
      scale,
    );
    this.chosen = true;
  }

  focusNode(id: string | undefined): void {
    const nodes = [...(this.svg?.querySelectorAll<SVGElement>('[data-node]') ?? [])];
    nodes.find(({ dataset }) => dataset.node === id)?.focus({ preventScroll: true });
  }

  panBy(x: number, y: number): void {
    const now = this.transform.peek();
    this.#set(now.x - x, now.y - y, now.k);
    this.chosen = true;
  }

  zoomBy(factor: number): void {
    this.#selection?.call(this.#zoom.scaleBy, factor);
    this.chosen = true;
  }

  #scaleFor(box: Box): number {
    const { width, height } = this.size.peek();
    const scale = Math.min(
      1,
      (width - 2 * MARGIN) / (box.width || 1),
      (height - 2 * MARGIN) / (box.height || 1),
    );
    return Math.max(MIN_SCALE, scale);
  }

  #set(x: number, y: number, scale: number): void {
    this.#selection?.call(this.#zoom.transform, zoomIdentity.translate(x, y).scale(scale));
  }
}
