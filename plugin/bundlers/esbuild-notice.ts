import type { PluginBuild } from 'esbuild';
import { IMPORTS_TRACER, isTracerEntry, tracedBuildNotice } from '../traced-build-notice.ts';

/** Prints the notice when esbuild has written a build that the plugin traces. */
export function noticeTracedBuild(build: PluginBuild): void {
  if (build.initialOptions.write === false) return;
  const includesTracer = tracedBuildNotice();
  build.onEnd(({ errors }) => {
    if (errors.length === 0) includesTracer();
  });
}

/** The same for a build that the plugin leaves as it is, which has the tracer only if the app imports it. */
export function noticeImportedTracer(build: PluginBuild): void {
  if (build.initialOptions.write === false) return;
  const includesTracer = tracedBuildNotice();
  const importsTracer = tracedBuildNotice(IMPORTS_TRACER);
  // Without `bundle`, esbuild shows its plugins no imports in any other way.
  build.initialOptions.metafile = true;
  build.onEnd(({ errors, metafile }) => {
    if (errors.length > 0 || !metafile) return;
    const imports = Object.values(metafile.outputs).flatMap((output) => output.imports);
    if (Object.keys(metafile.inputs).some(isTracerEntry)) includesTracer();
    else if (imports.some(({ path }) => path === 'pubscope')) importsTracer();
  });
}
