import type { Trace } from '../../../../trace/format.ts';
import type { TracedEvent } from '../../../../instrumentation/index.ts';

/** Runs a random program, and resolves to all that it did, in order. It uses no import, so a page can take it as text. */
export async function playProgram(code: string, Base: typeof TracedEvent): Promise<string[]> {
  const lines: string[] = [];
  const log = (value: unknown): void => void lines.push(JSON.stringify(value) ?? 'undefined');
  const nextTask = (): Promise<void> =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', () => resolve(port1.close()));
      port1.start();
      port2.postMessage(0);
    });

  const marks = new (class Mark extends Base<number> {})();
  const mark = (label: number, who: number): void => {
    log([label, who]);
    marks.publish(who);
  };
  let started = 0;
  const start = (work: (who: number) => void): void => {
    const event = new (class Start extends Base<number> {})();
    event.subscribe(work);
    started++;
    event.publish(started);
  };
  let timersSet = 0;
  let timersRun = 0;
  const later = (callback: () => void): void => {
    // Browsers delay timers that nest deeper, and the order would then depend on the machine.
    if (timersSet === 4) return queueMicrotask(callback);
    timersSet++;
    setTimeout(() => {
      timersRun++;
      callback();
    });
  };
  /** An iterator with no `return`. */
  const ticks = (): object => {
    const values = [7, 8].values();
    const iterator = { next: () => Promise.resolve(values.next()), [Symbol.asyncIterator]: () => iterator };
    return iterator;
  };

  await nextTask();
  // All deliveries wait for this one promise, so their microtasks take turns.
  const gate = new Promise<void>(later);
  const scope = { log, mark, start, later, ticks, gate, unsure: (who: number) => -Math.abs(who) };
  // oxlint-disable-next-line typescript/no-implied-eval
  const main = new Function(...Object.keys(scope), `${code};return f0`)(...Object.values(scope));
  for (let count = 0; count < 3; count++) start((who) => main(who).then(log, log));
  main(0).then(log, log);
  do await nextTask();
  while (timersRun < timersSet);
  return lines;
}

/** Compares the cause of each mark with the delivery that the program itself says started it. */
export function judge({ publishes }: Pick<Trace, 'publishes'>) {
  const payloads = new Map(
    publishes.flatMap(({ deliveries, payload }) => deliveries.map(({ id }) => [id, payload])),
  );
  const counts = { right: 0, wrong: 0, missing: 0 };
  for (const { event, payload, cause } of publishes) {
    if (event !== 'Mark') continue;
    const who = payload as number;
    if (cause) counts[payloads.get(cause) === Math.abs(who) ? 'right' : 'wrong']++;
    else if (who > 0) counts.missing++;
  }
  return counts;
}
