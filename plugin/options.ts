import type { Options } from '../instrumentation/configure.ts';

export interface PluginOptions {
  /** Default: in development only. When off, `pubscope` resolves to `pubscope/off`. */
  enabled?: boolean | undefined;
  /** Libraries not to trace, by the names of their packages. */
  exclude?: readonly (string | RegExp)[] | undefined;
  /** Docks the panel in the page, behind a small button. Default false. */
  panel?: boolean | undefined;
  /** The options of `configure`. Here `thin` and `followAsync` are on unless set to false. */
  configure?: Options | undefined;
}
