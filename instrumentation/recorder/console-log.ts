import * as wire from '../../trace/wire/protocol.ts';
import { timerResolution } from './clock.ts';
import type { Delivery } from './delivery.ts';
import type { Publish } from './publish.ts';
import type { Settings } from './settings.ts';
import type { Stack } from './stack.ts';

const MAX_PAYLOAD = 300;
let printing = false;

function print(line: string): void {
  // An app may publish its console output, which would come back here without end.
  if (printing) return;
  printing = true;
  try {
    // Through `%s`, and with no control characters: the app's text is neither a format nor an escape sequence.
    console.log('%s', `[pubscope] ${line}`.replace(/[\p{Cc}\u2028\u2029]/gu, ' '));
  } catch {
    // A broken console is not the app's concern.
  } finally {
    printing = false;
  }
}

function time(micro: number): string {
  const step = timerResolution();
  return micro < step * 1000 ? `<${step} ms` : `${+(micro / 1000).toFixed(3)} ms`;
}

/** DevTools turns `url:line:column` into a link, through the source map. */
function place({ frames: [frame] }: Stack): string {
  if (!frame) return '';
  const { row } = frame;
  return ` from ${row.length === 2 ? row[1].trim() : `${row[1] || '(anonymous)'} (${row[2]}:${row[3]}:${row[4]})`}`;
}

export const consoleLog: Settings['log'] = {
  publish({ row, stack }: Publish): void {
    const payload = JSON.stringify(row[5]);
    const shown = payload.length > MAX_PAYLOAD ? `${payload.slice(0, MAX_PAYLOAD)}…` : payload;
    print(`${row[2]} published${place(stack)} ${shown}`);
  },

  delivery({
    row: [, , , state, wait, duration, , settledAfter, error],
    publish,
    subscription,
  }: Delivery): void {
    let line = `${publish.row[2]} -> ${subscription.row[3] || '(anonymous)'} ${wire.STATES[state]}`;
    if (state !== wire.FILTERED && state !== wire.SKIPPED)
      line += ` in ${time(duration)}, waited ${time(wait)}`;
    if (settledAfter >= 0) line += `, settled after ${time(settledAfter)}`;
    print(error ? `${line}: ${error[0]}: ${error[1]}` : line);
  },
};
