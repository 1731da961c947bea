/** Has each module traced and its buses named as it loads, and gives the program this copy of `pubscope`. */
import Module, { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type * as Rewriter from '../plugin/node/node-hooks.ts';
import type { Shifts } from '../plugin/node/shifts.ts';
import { intercept } from './intercept.ts';
import { OriginalFrames } from './original-frames.ts';

const REWRITER = join(__dirname, '../plugin/node-hooks.js');

type Next<Result> = (target: string, context: object) => Result;
interface SyncHooks {
  resolve(specifier: string, context: { conditions?: Iterable<string> }, next: Next<unknown>): unknown;
  load(url: string, context: object, next: Next<Rewriter.Loaded>): Rewriter.Loaded;
}

export function rewriteModules(): void {
  const rewriter = createRequire(__filename)(REWRITER) as typeof Rewriter;
  const frames = new OriginalFrames();
  const addShifts = (shifts: Shifts): void => frames.add(shifts);

  intercept(
    Module,
    '_resolveFilename',
    (proceed, args) => rewriter.ownEntry(String(args[0]), 'require') ?? proceed(args),
  );
  // After any compiler that hooks `require`.
  intercept(Module.prototype, '_compile', (proceed, args) => {
    const [code, path, format] = args as [string, string, unknown];
    const rewritten = rewriter.rewriteModule({ code, path, url: path, format }, addShifts);
    return proceed([rewritten, ...args.slice(1)]);
  });

  const { registerHooks } = Module as { registerHooks?: (hooks: SyncHooks) => void };
  if (registerHooks) {
    registerHooks({
      resolve: (specifier, context, next) => {
        const url = [...(context.conditions ?? [])].includes('import')
          ? rewriter.ownEntry(specifier, 'import')
          : undefined;
        return next(url ?? specifier, context);
      },
      load: (url, context, next) => rewriter.rewriteLoaded(url, next(url, context), addShifts),
    });
    return;
  }
  const { port1, port2 } = new MessageChannel();
  Module.register(pathToFileURL(REWRITER), { data: port2, transferList: [port2] });
  frames.takeWaiting = () => {
    const waiting: Shifts[] = [];
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1))
      waiting.push(next.message as Shifts);
    return waiting;
  };
}
