/** The rewrites for `pubscope run`. Where Node has no synchronous hooks, this module is also its asynchronous ones. */
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { rewriteModule } from './rewrite-module.ts';
import type { Shifts } from './shifts.ts';

export { rewriteModule };

export interface Loaded {
  readonly format?: string | null | undefined;
  readonly source?: string | ArrayBuffer | Uint8Array | null | undefined;
}

type Next<Result> = (target: string, context: object) => Promise<Result>;

/** CommonJS is left to the hook on `require`, which it passes next. */
export function rewriteLoaded(url: string, loaded: Loaded, addShifts: (shifts: Shifts) => void): Loaded {
  const { format, source } = loaded;
  if (!source || !format?.startsWith('module') || !url.startsWith('file:')) return loaded;
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const rewritten = rewriteModule({ code, path: fileURLToPath(url), url, format }, addShifts);
  return rewritten === code ? loaded : { ...loaded, source: rewritten };
}

let owner: MessagePort | undefined;

export function initialize(port: MessagePort): void {
  owner = port;
}

export const resolve = (specifier: string, context: object, next: Next<unknown>): Promise<unknown> =>
  next(ownEntry(specifier, 'import') ?? specifier, context);

export const load = async (url: string, context: object, next: Next<Loaded>): Promise<Loaded> =>
  rewriteLoaded(url, await next(url, context), (shifts) => owner?.postMessage(shifts));

/**
 * This copy's file for an entry that reaches the recorder: a URL to import, or a path to require. With one recorder,
 * the program's own `configure`, and so its `redact`, holds for all that is traced.
 */
export function ownEntry(specifier: string, way: 'import' | 'require'): string | undefined {
  if (!/^pubscope(?:\/(?:export|otel))?$/.test(specifier)) return undefined;
  const name = specifier.replace('/', '-');
  const dist = import.meta.url.replace(/plugin\/[^/]+$/, '');
  return way === 'import' ? `${dist}${name}.mjs` : fileURLToPath(`${dist}cjs/${name}.js`);
}
