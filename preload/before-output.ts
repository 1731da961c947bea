import { intercept } from './intercept.ts';

/** Calls `callback` before each write to standard output or error. Node makes those streams when first asked for them. */
export function beforeOutput(callback: () => void): void {
  for (const name of ['stdout', 'stderr']) {
    const lazy = Object.getOwnPropertyDescriptor(process, name);
    if (!lazy?.get) continue;
    const get = (): object => {
      Reflect.defineProperty(process, name, lazy);
      const stream = Reflect.get(process, name) as object;
      intercept(stream, 'write', (proceed, args) => {
        callback();
        return proceed(args);
      });
      return stream;
    };
    Reflect.defineProperty(process, name, { get });
  }
}
