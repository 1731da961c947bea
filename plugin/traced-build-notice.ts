const INCLUDES_TRACER =
  "pubscope: this build includes the tracer, so do not ship it. To leave the tracer out, set the plugin's option `enabled: false`.";

/** For an import that the bundler leaves for run time, where the plugin cannot point it at `pubscope/off`. */
export const IMPORTS_TRACER =
  'pubscope: this build leaves `pubscope` as an import, which loads the tracer at run time. To leave the tracer out, bundle `pubscope` with the plugin off, or import `pubscope/off`.';

/** Whether a module's path is that of an entry with the tracer in it, in any copy of the package. */
export const isTracerEntry = (path: string): boolean =>
  /[\\/]dist[\\/](cjs[\\/])?pubscope(-set-up)?\.m?js$/.test(path);

/**
 * Returns a function to call whenever a build writes Pubscope's tracer to disk. Only its first call prints, so a
 * watching build says it once. The line goes straight to stderr: as a bundler's warning it would fail a build that
 * allows none, and on stdout it would corrupt `--json`.
 */
export function tracedBuildNotice(line = INCLUDES_TRACER): () => void {
  let hasPrinted = false;
  return () => {
    if (!hasPrinted) process.stderr.write(`${line}\n`);
    hasPrinted = true;
  };
}
