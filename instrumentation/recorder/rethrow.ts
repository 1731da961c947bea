/**
 * To record a listener's error the tracer has to catch it, and an engine blames the line that threw an error last. So
 * Node's message for an uncaught error, and a debugger that pauses on one, would show the tracer. No construct both
 * hands over an error and keeps its place, so the line that throws it again says where to look.
 */
import { isTracerUrl } from '../../trace/source/library-url.ts';
import type { Delivery, Frame, Position, Stack } from './records.ts';

type Place = Pick<Position, 'url' | 'line' | 'column'>;
type Thrower = (error: unknown) => never;

const MAX_THROWERS = 100;
const throwers = new Map<string, Thrower>();

function placeOf({ place }: Frame): Place {
  if (typeof place !== 'string') return place;
  const [, url = '', line, column] = /^\s*at (?:.*? \()?(.+):(\d+):(\d+)\)?$/.exec(place) ?? [];
  return { url, line: Number(line), column: Number(column) };
}

const firstPlace = (stack: Stack | undefined): Place | undefined =>
  stack?.frames.map(placeOf).find(({ url }) => url !== '' && !url.startsWith('node:') && !isTracerUrl(url));

/**
 * Node heads its message with a script's name and a line number. The name here includes the app's line, and the line
 * number is the app's column, so the heading reads `app.js:3:31`. Under the file's own name, breakpoints, source maps
 * and coverage would take this script for the file.
 */
function throwerInNode({ error, subscription }: Delivery): Thrower | undefined {
  const vm = globalThis.process?.getBuiltinModule?.('node:vm');
  const madeAt = firstPlace(error?.stack);
  const place = madeAt ?? firstPlace(subscription.stack);
  if (!vm || !place) return undefined;
  const filename = `${place.url}:${place.line}`;
  const key = `${filename}:${place.column}`;
  if (!throwers.has(key)) {
    if (throwers.size >= MAX_THROWERS) throwers.clear();
    const what = madeAt
      ? "a listener's error, which was made"
      : 'the error of a listener that was subscribed';
    const code = `throw error; // Pubscope passes on ${what} at the place above.`;
    throwers.set(
      key,
      vm.compileFunction(code, ['error'], { filename, lineOffset: place.column - 1 }) as Thrower,
    );
  }
  return throwers.get(key);
}

/** Throws what the delivery's subscriber threw. The parameter's long name is for a debugger, since bundlers drop comments. */
export function rethrow(
  listenerErrorWhoseStackSaysWhereItWasThrown: unknown,
  delivery: Delivery | undefined,
): never {
  let thrower;
  try {
    thrower = delivery && throwerInNode(delivery);
  } catch {
    // Another runtime may have no working `node:vm`.
  }
  thrower?.(listenerErrorWhoseStackSaysWhereItWasThrown);
  throw listenerErrorWhoseStackSaysWhereItWasThrown;
}
