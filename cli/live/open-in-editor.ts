import { fork } from 'node:child_process';
import { once } from 'node:events';
import { orNothing } from '../../trace/source/failure.ts';
import type { Resolution } from '../../trace/source/resolution.ts';
import { packaged } from '../packaged.ts';
import { sourcePath } from './source-files.ts';

/** Some editors return at once and others when they are closed. One that has not failed by now is open. */
const FAILS_WITHIN_MS = 5000;

/** A bundler's URL, such as `webpack://app/src/a.ts`, is no file's. Its path counts from the project's folder. */
const locationOf = ({ sourceUrl, file }: Resolution): string | URL =>
  sourceUrl?.startsWith('file:') ? new URL(sourceUrl) : file;

/** Rejects with a clause that says why not. */
export async function openInEditor(site: Resolution): Promise<void> {
  const path = await sourcePath(locationOf(site)).catch((cause: NodeJS.ErrnoException) => {
    throw cause.code === 'ENOENT' ? new Error('there is no such file', { cause }) : cause;
  });
  const launcher = fork(packaged('editor-launcher.js'), [`${path}:${site.line}:${site.column}`], {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    // Ctrl+C is for the program.
    detached: true,
  });
  launcher.unref();
  launcher.channel?.unref();
  let failure: string | undefined;
  launcher.on('message', (message: string) => (failure = message));
  launcher.on('error', ({ message }) => (failure = message));
  await orNothing(once(launcher, 'close'), FAILS_WITHIN_MS);
  if (failure !== undefined) throw new Error(failure);
}
