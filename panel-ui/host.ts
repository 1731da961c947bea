import type { ReadonlySignal } from '@preact/signals';
import type { SiteRecord } from '../trace/store/records.ts';
import type { Recording } from '../trace/wire/recording.ts';
import type { Program } from './live/program.ts';
import type { SiteTracing } from './site/site-tracing.ts';

/** What the panel needs from the place that shows it: DevTools, the app's own page, or the viewer. */
export interface Host {
  /** The live recording; absent where there is no app to record. */
  readonly recording?: Recording;
  /** Where the recording is of a Node program, and not of a page. */
  readonly program?: Program;
  /** Traces a page with no change to its code. Absent outside DevTools. */
  readonly site?: SiteTracing;
  /** Where the browser's user gives an extension access to a site. Absent outside DevTools. */
  readonly settingsPage?: string;
  /** A trace file to open at the start. */
  readonly file?: File;
  /** The built viewer, which an HTML export holds. */
  readonly viewerScript: () => Promise<string>;
  readonly theme: ReadonlySignal<'light' | 'dark'>;
  /** Readies the page to stop in the debugger: see `Hub.pause`. */
  readonly preparePause?: () => Promise<void>;
  /** Whether `openSite` is for this site. Absent where it is for any with a position. */
  readonly hasSite?: (site: SiteRecord) => boolean;
  /**
   * Shows a site in the host's editor. Resolves to whether it has the source, or rejects with a clause that says what
   * else went wrong. Absent where there is no editor.
   */
  readonly openSite?: (site: SiteRecord) => Promise<boolean>;
  /**
   * Starts `panel-ui/graph/layout/layout-worker.ts` as a module worker. For a host whose CSP refuses `blob:`
   * workers, as an extension's does; any other gets an inlined copy.
   */
  readonly startLayoutWorker?: () => Worker;
}
