/** Shows a frame of a rewritten module where it is in the file, to the tracer and in the program's own errors. */
import { recorder } from '../instrumentation/recorder/recorder.ts';
import type { CallSite, PrepareStackTrace } from '../instrumentation/recorder/stacks/raw-frames.ts';
import type { Shifts } from '../plugin/node/shifts.ts';
import { isTracerUrl } from '../trace/source/library-url.ts';

function columnInFile(site: CallSite, { insertions }: Shifts): number {
  const column = site.getColumnNumber() ?? 1;
  const position = site.getPosition();
  const lineStart = position - (column - 1);
  let inserted = 0;
  for (const { start, length } of insertions) {
    if (start >= lineStart && start < position) inserted += Math.min(length, position - start);
  }
  return column - inserted;
}

function shiftBack(site: CallSite, shifts: Shifts): CallSite {
  const column = columnInFile(site, shifts);
  const corrected: Partial<CallSite> = {
    getColumnNumber: () => column,
    getScriptHash: () => shifts.originalHash,
    toString: () => site.toString().replace(/:\d+(?=\)?$)/, `:${column}`),
  };
  return new Proxy(site, {
    get(_, name) {
      if (Object.hasOwn(corrected, name)) return Reflect.get(corrected, name);
      const member: unknown = Reflect.get(site, name);
      return typeof member === 'function' ? member.bind(site) : member;
    },
  });
}

export class OriginalFrames {
  /** Gives the shifts that another thread has made since the last call. */
  takeWaiting: (() => Shifts[]) | undefined;
  /** By hash, so that none is applied to a text that a later loader has changed again. */
  readonly #shifts = new Map<string, Shifts>();
  #formatter: PrepareStackTrace | undefined;

  constructor() {
    recorder.settings.correctSite = (site) => this.#correct(site);
    this.#wrapFormatter();
  }

  add(shifts: Shifts): void {
    this.#shifts.set(shifts.hash, shifts);
    // A loader such as ts-node has put in its own by now.
    this.#wrapFormatter();
  }

  #correct(site: CallSite): CallSite {
    for (const shifts of this.takeWaiting?.() ?? []) this.#shifts.set(shifts.hash, shifts);
    if (this.#shifts.size === 0 || site.getFileName()?.startsWith('node:')) return site;
    const shifts = this.#shifts.get(site.getScriptHash?.() ?? '');
    return shifts ? shiftBack(site, shifts) : site;
  }

  #wrapFormatter(): void {
    const format = Reflect.get(Error, 'prepareStackTrace') as PrepareStackTrace | undefined;
    if (typeof format !== 'function' || format === this.#formatter) return;
    this.#formatter = (error, sites) => {
      const shown = sites.filter((site) => !isTracerUrl(site.getFileName() ?? ''));
      return format(
        error,
        shown.map((site) => this.#correct(site)),
      );
    };
    Reflect.set(Error, 'prepareStackTrace', this.#formatter);
  }
}
