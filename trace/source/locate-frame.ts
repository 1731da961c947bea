import { inlineScriptAt, lineStart } from './inline-script.ts';
import type { GeneratedFrame } from './resolution.ts';
import type { RunningScript } from './running-script.ts';
import type { OriginalPosition, SourceMap } from './source-map.ts';

/** How a compiler opens the constructor that it adds to a class in order to lower its fields. */
const ADDED_CONSTRUCTOR = /\{\s*constructor\(\.\.\.[\w$]+\)\s*\{\s*$/;
const LOOK_BACK = 100;

/** Looks a frame up in its script's map, allowing for where the engine and the compiler count differently. */
export function locateFrame(
  frame: GeneratedFrame,
  map: SourceMap,
  script: RunningScript | undefined,
): OriginalPosition | undefined {
  if (!script) return map.lookup(frame.line, frame.column);
  const place = script.inline
    ? inlineScriptAt(script.text, frame)
    : { text: script.text, line: frame.line, column: compilerColumn(frame, script) };
  if (!place || (script.inline && place.text !== script.element)) {
    throw new Error('The page has changed since its script ran.');
  }
  const { text, line, column } = place;
  return map.lookup(line, column) ?? classOfAddedConstructor(text, line, column, map);
}

function compilerColumn({ line, column }: GeneratedFrame, script: RunningScript): number {
  if (script.prefixLength && line === 1) return column - script.prefixLength;
  if (!script.readAsBytes) return column;
  const start = lineStart(script.text, line);
  const bytes = new TextEncoder().encode(script.text.slice(start, start + column));
  return new TextDecoder().decode(bytes.subarray(0, column - 1)).length + 1;
}

/** Oxc leaves that constructor out of the map, yet its frame is the only clue to an event's class. */
function classOfAddedConstructor(text: string, line: number, column: number, map: SourceMap) {
  const offset = lineStart(text, line) + column - 1;
  if (!text.startsWith('super(', offset)) return undefined;
  const opening = ADDED_CONSTRUCTOR.exec(text.slice(Math.max(offset - LOOK_BACK, 0), offset))?.[0];
  if (!opening) return undefined;
  const braceLine = line - (opening.split('\n').length - 1);
  return map.lookup(braceLine, offset - opening.length - lineStart(text, braceLine) + 1);
}
