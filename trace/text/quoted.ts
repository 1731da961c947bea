import { printable } from './printable.ts';

/** Text from a trace as a JSON string on one line, with at most `length` characters inside. `…` follows one that was cut. */
export function quoted(text: string, length = 120): string {
  for (let kept = Math.min(text.length, length); ; kept = Math.floor(kept * 0.8)) {
    const written = printable(JSON.stringify(text.slice(0, kept)));
    if (written.length <= length + 2) return kept < text.length ? `${written}…` : written;
  }
}

const MAX_PLACE = 200;

/** The same for a place, whose end holds the file's name and the line. */
export const quotedPlace = (place: string): string =>
  quoted(place.length > MAX_PLACE ? `…${place.slice(-MAX_PLACE)}` : place, MAX_PLACE * 1.25);
