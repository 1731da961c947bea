/**
 * Returns a function to call whenever a build writes Pubscope's tracer to disk. Only its first call prints, so a
 * watching build says it once. The line goes straight to stderr: as a bundler's warning it would fail a build that
 * allows none, and on stdout it would corrupt `--json`.
 */
export function tracedBuildNotice(): () => void {
  let hasPrinted = false;
  return () => {
    if (hasPrinted) return;
    hasPrinted = true;
    process.stderr.write(
      "pubscope: this build includes the tracer, so do not ship it. To leave the tracer out, set the plugin's option `enabled: false`.\n",
    );
  };
}
