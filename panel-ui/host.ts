import type { ReadonlySignal } from '@preact/signals';
import type { SiteRecord } from '../trace/store/records.ts';
import type { Recording } from '../trace/wire/recording.ts';
import type { SiteTracing } from './site/site-tracing.ts';

/** What the panel needs from the place that shows it: DevTools, the app's own page, or the viewer. */
export interface Host {
  /** The live recording; absent where there is no app to record. */
  readonly recording?: Recording;
  /** Traces a page with no change to its code. Absent outside DevTools. */
  readonly site?: SiteTracing;
  /** A trace file to open at the start. */
  readonly file?: File;
  /** The built viewer, which an HTML export holds. */
  readonly viewerScript: () => Promise<string>;
  readonly theme: ReadonlySignal<'light' | 'dark'>;
  /** Readies the page to stop in the debugger: see `Hub.pause`. */
  readonly preparePause?: () => Promise<void>;
  /** Shows a site in the host's editor, and resolves to whether it could. Absent where there is none. */
  readonly openSite?: (site: SiteRecord) => Promise<boolean>;
  /**
   * Starts `panel-ui/graph/layout/layout-worker.ts` as a module worker. For a host whose CSP refuses `blob:`
   * workers, as an extension's does; any other gets an inlined copy.
   */
  readonly startLayoutWorker?: () => Worker;
}
