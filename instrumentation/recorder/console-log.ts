import type { Payload } from '../capture/capture-payload.ts';
import { timerResolution } from './clock.ts';
import type { Delivery, Publish, Stack } from './records.ts';
import type { Log } from './settings.ts';

const MAX_PAYLOAD = 300;

function time(micro: number): string {
  const step = timerResolution();
  return micro < step * 1000 ? `<${step} ms` : `${Number((micro / 1000).toFixed(3))} ms`;
}

/** DevTools turns `url:line:column` into a link, through the source map. */
function origin(stack: Stack | undefined): string {
  const place = stack?.frames[0]?.place;
  if (place === undefined) return '';
  if (typeof place === 'string') return ` from ${place.trim()}`;
  return ` from ${place.name || '(anonymous)'} (${place.url}:${place.line}:${place.column})`;
}

function publishLine({ event, stack }: Publish, payload: Payload): string {
  const text = JSON.stringify(payload.value);
  const shown = text.length > MAX_PAYLOAD ? `${text.slice(0, MAX_PAYLOAD)}…` : text;
  return `${event} published${origin(stack)} ${shown}`;
}

function deliveryLine({
  publish,
  subscription,
  state,
  wait,
  duration,
  settledAfter,
  error,
}: Delivery): string {
  let line = `${publish.event} -> ${subscription.name ?? '(anonymous)'} ${state}`;
  if (state !== 'filtered' && state !== 'skipped') line += ` in ${time(duration)}, waited ${time(wait)}`;
  if (settledAfter !== undefined) line += `, settled after ${time(settledAfter)}`;
  if (error) line += `: ${error.name}: ${error.message}`;
  return line;
}

/** The `console` option: a line for each publish and each delivery. */
export function consoleLog(): Log {
  let isPrinting = false;

  function print(line: string): void {
    // An app may publish its console output, which would come back here without end.
    if (isPrinting) return;
    isPrinting = true;
    try {
      // Through `%s`, and with no control characters: the app's text is neither a format nor an escape sequence.
      console.log('%s', `[pubscope] ${line}`.replace(/[\p{Cc}\u2028\u2029]/gu, ' '));
    } catch {
      // A broken console is not the app's concern.
    } finally {
      isPrinting = false;
    }
  }

  return {
    publish: (publish, payload) => print(publishLine(publish, payload)),
    delivery: (delivery) => print(deliveryLine(delivery)),
  };
}
