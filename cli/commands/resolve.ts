import { resolve as absolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { jsonParts } from '../../trace/file/write-trace.ts';
import { mayResolve, resolveTrace } from '../../trace/source/resolve-trace.ts';
import { plural } from '../../trace/text/format.ts';
import { printable } from '../../trace/text/printable.ts';
import { type Command, OUT } from '../command.ts';
import { dieBy, onInterrupt } from '../interrupts.ts';
import { mapFolderLoader } from '../map-folder.ts';
import { showProgress } from '../progress.ts';
import { StoppableResolver } from '../stoppable-resolver.ts';
import { openTrace, writeJson } from '../trace-files.ts';
import { UsageError } from '../usage-error.ts';

export const resolve: Command = {
  usage: 'FILE --maps DIR [-o OUT]',
  about: 'Resolve unmapped sites with source maps that were never served',
  file: 'required',
  options: {
    maps: { type: 'string', about: "the folder with the build's .map files, best with its scripts" },
    out: OUT,
  },
  async run(file, { maps, out }) {
    if (typeof maps !== 'string')
      throw new UsageError('--maps is missing. Give the folder with the source maps');
    const unverified = new Set<string>();
    const loader = await mapFolderLoader(maps, unverified);
    const { trace } = await openTrace(file!);
    const resolver = new StoppableResolver(loader);
    const total = trace.sites.filter(mayResolve).length;
    const endProgress = showProgress(() => resolver.status(total));
    const stopListening = onInterrupt((signal) => resolver.stop(signal));
    const pageUrl = `${pathToFileURL(absolute(maps)).href}/`;
    const outcomes = await resolveTrace(trace, resolver.resolve, pageUrl).finally(endProgress);
    // After one signal, a second must not cost the file. Until then, a write that hangs can be ended as usual.
    if (!resolver.stoppedBy) stopListening();
    await writeJson(jsonParts(trace), out).finally(stopListening);

    const failed = outcomes.filter(({ mapped }) => !mapped);
    const report = [
      `Resolved ${outcomes.length - failed.length} of ${plural(outcomes.length, 'unmapped site')}.`,
      ...new Set(failed.map((site) => `  ${site.file}: ${site.reason}`)),
      ...[...unverified].map(
        (map) =>
          `  ${map} was matched by its name alone, and could not be checked against the script that ran.`,
      ),
    ];
    console.error(report.map(printable).join('\n'));
    return resolver.stoppedBy ? dieBy(resolver.stoppedBy) : 0;
  },
};
