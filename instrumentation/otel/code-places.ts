import { type Attributes, codeAttributes, type CodePlace } from '../../trace/otel/conventions.ts';
import { isLibraryUrl } from '../../trace/source/library-url.ts';
import { parseFrame } from '../../trace/source/parse-frame.ts';
import { readableLocation } from '../../trace/source/readable-location.ts';
import type { Frame, Stack } from '../recorder/records.ts';

/** No source map is read here, but one that Node or a loader applies to stacks shows in `hostText`. */
function placeOf({ place }: Frame): CodePlace | undefined {
  const frame = typeof place === 'string' ? parseFrame(place) : (parseFrame(place.hostText ?? '') ?? place);
  if (!frame?.url) return undefined;
  return { name: frame.name, file: readableLocation(frame.url), line: frame.line, column: frame.column };
}

export const placesOf = (stack: Stack | undefined): CodePlace[] =>
  stack?.frames.flatMap((frame) => placeOf(frame) ?? []) ?? [];

const attributesByStack = new WeakMap<Stack, Attributes>();

/** Those of the first frame in the app's own code, else of the first frame. */
export function siteAttributes(stack: Stack | undefined): Attributes {
  if (!stack) return {};
  let attributes = attributesByStack.get(stack);
  if (!attributes) {
    const places = placesOf(stack);
    attributes = codeAttributes(places.find(({ file }) => !isLibraryUrl(file)) ?? places[0]);
    attributesByStack.set(stack, attributes);
  }
  return attributes;
}
