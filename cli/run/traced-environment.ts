import { SPOOL_VARIABLE } from './spool-format.ts';

export interface Tracer {
  /** The path of the built preload. */
  readonly preload: string;
  /** The spool's folder. */
  readonly spool: string;
}

/** The variables to add to `env`, so that any Node that is started with it is traced. */
export function tracingVariables(env: NodeJS.ProcessEnv, { preload, spool }: Tracer): Record<string, string> {
  const option = `--require "${preload.replaceAll(/["\\]/g, '\\$&')}"`;
  const options = env.NODE_OPTIONS ?? '';
  return {
    NODE_OPTIONS: options.includes(option) ? options : `${option} ${options}`.trim(),
    // A `pubscope run` inside the program has a spool of its own.
    [SPOOL_VARIABLE]: env[SPOOL_VARIABLE] ?? spool,
  };
}
