import { COLUMN_GAP, type Layout, type Place, type Span } from './layout.ts';

const MIN_WIDTH = 160;
const MAX_WIDTH = 340;

/** Makes each column as wide as its longest name. A column keeps its first size, so later nodes move nothing. */
export class ColumnSpans {
  readonly #spans = new Map<number, Span>();

  apply(layout: Layout, widthOf: (id: string) => number): Layout {
    const wanted = new Map<number, number>();
    for (const [id, { column }] of layout.places) {
      if (!this.#spans.has(column)) wanted.set(column, Math.max(wanted.get(column) ?? 0, widthOf(id)));
    }
    const spanOf = (column: number): Span => this.#spans.get(column) ?? this.#add(column, wanted);
    const sized = (place: Place): Place => ({ ...place, span: spanOf(place.column) });
    return {
      ...layout,
      places: new Map([...layout.places].map(([id, place]) => [id, sized(place)])),
      routes: new Map([...layout.routes].map(([id, route]) => [id, route.map(sized)])),
    };
  }

  /** Adds the columns up to this one, outwards from those that are there. */
  #add(column: number, wanted: ReadonlyMap<number, number>): Span {
    const spans = this.#spans;
    const widthAt = (at: number): number =>
      Math.ceil(Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, wanted.get(at) ?? 0)));
    if (spans.size === 0) spans.set(column, { x: 0, width: widthAt(column) });
    for (let at = Math.max(...spans.keys()) + 1; at <= column; at++) {
      const { x, width } = spans.get(at - 1)!;
      spans.set(at, { x: x + width + COLUMN_GAP, width: widthAt(at) });
    }
    for (let at = Math.min(...spans.keys()) - 1; at >= column; at--) {
      spans.set(at, { x: spans.get(at + 1)!.x - COLUMN_GAP - widthAt(at), width: widthAt(at) });
    }
    return spans.get(column)!;
  }
}
