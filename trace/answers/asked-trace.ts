import { appScope } from '../analysis/app-traffic/app-scope.ts';
import { appTrafficOf } from '../analysis/app-traffic/app-traffic.ts';
import { scanProblems, type ScanResult } from '../analysis/problems/find-problems.ts';
import type { Filter } from '../filter/compile-filter.ts';
import type { Trace } from '../format.ts';
import type { TraceSource } from '../store/records.ts';
import { runToEnd } from '../store/run-to-end.ts';
import { PublishList } from './publish-list.ts';

/** A saved trace, with what one question works out for the next. */
export class AskedTrace {
  readonly trace: Trace;
  readonly source: TraceSource;
  readonly list: PublishList;
  readonly #scans = new Map<Filter | null, ScanResult>();

  constructor(trace: Trace, source: TraceSource) {
    this.trace = trace;
    this.source = source;
    this.list = new PublishList(source);
  }

  /** Null if nothing is to be hidden. As in the panel, a trace with none of the app's traffic shows the libraries'. */
  appFilter(includeLibrary: boolean): Filter | null {
    if (includeLibrary) return null;
    const traffic = appTrafficOf(this.source);
    const hidesAny = traffic.libraryPublishes + traffic.librarySubscriptions > 0;
    return hidesAny && traffic.appHasTraffic ? traffic.filter : null;
  }

  problems(includeLibrary: boolean): ScanResult {
    const filter = this.appFilter(includeLibrary);
    const scan = this.#scans.get(filter) ?? runToEnd(scanProblems(this.source, undefined, appScope(filter)));
    this.#scans.set(filter, scan);
    return scan;
  }
}
