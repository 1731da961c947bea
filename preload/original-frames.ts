/** Shows a frame of a rewritten module where it is in the file, to the tracer and in the program's own errors. */
import { type Method, patchMethod } from '../instrumentation/patch/patch-method.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import type { CallSite } from '../instrumentation/recorder/stacks/raw-frames.ts';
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
  readonly #findElsewhere: (hash: string) => Shifts | undefined;
  /** By hash, so that none is applied to a text that a later loader has changed again. */
  readonly #shifts = new Map<string, Shifts | undefined>();
  #formatter: Method | undefined;

  /** `findElsewhere` knows of the modules that another thread has rewritten. */
  constructor(findElsewhere: (hash: string) => Shifts | undefined) {
    this.#findElsewhere = findElsewhere;
    recorder.settings.correctSite = (site) => this.#correct(site);
    this.#wrapFormatter();
  }

  add(shifts: Shifts): void {
    this.#shifts.set(shifts.hash, shifts);
    // A loader such as ts-node has put in its own by now.
    this.#wrapFormatter();
  }

  #correct(site: CallSite): CallSite {
    const file = site.getFileName();
    const hash = file && !file.startsWith('node:') ? site.getScriptHash?.() : undefined;
    if (!hash) return site;
    if (file?.startsWith('file:') && !this.#shifts.has(hash))
      this.#shifts.set(hash, this.#findElsewhere(hash));
    const shifts = this.#shifts.get(hash);
    return shifts ? shiftBack(site, shifts) : site;
  }

  #wrapFormatter(): void {
    if (Reflect.get(Error, 'prepareStackTrace') === this.#formatter) return;
    patchMethod(Error, 'prepareStackTrace', (format) => {
      this.#formatter = (error, sites) => format(error, this.#shown(sites as CallSite[]));
      return this.#formatter;
    });
  }

  #shown(sites: CallSite[]): CallSite[] {
    // V8 hashes a whole script when it is first asked, and a listener that reads an error's stack would pay for that.
    return recorder.clock.stoppedFor(() =>
      sites.filter((site) => !isTracerUrl(site.getFileName() ?? '')).map((site) => this.#correct(site)),
    );
  }
}
