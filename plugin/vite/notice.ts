import type { Plugin } from 'vite';
import { IMPORTS_TRACER, isTracerEntry, tracedBuildNotice } from '../traced-build-notice.ts';
import { pathOf } from './module-ids.ts';

/** Prints the notice when Vite has written the tracer, or an import of it, to disk. */
export function noticeInVite(): Plugin {
  let includesTracer: () => void;
  let importsTracer: () => void;
  return {
    name: 'pubscope:notice',
    // One plugin may serve several builds, and each has its own line.
    configResolved() {
      includesTracer = tracedBuildNotice();
      importsTracer = tracedBuildNotice(IMPORTS_TRACER);
    },
    writeBundle(_options, bundle) {
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      if ([...this.getModuleIds()].map(pathOf).some(isTracerEntry)) includesTracer();
      else if (chunks.some(({ imports }) => imports.includes('pubscope'))) importsTracer();
    },
  };
}
