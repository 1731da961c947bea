import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';

/** Runs a module that imports `./index.ts` in a process of its own, for what a test runner would intercept. */
export function runNode(code: string, ...flags: string[]) {
  const { outputFiles } = buildSync({
    stdin: { contents: code, resolveDir: `${import.meta.dirname}/..` },
    bundle: true,
    write: false,
    format: 'esm',
    platform: 'node',
  });
  const { stdout, stderr, status } = spawnSync(process.execPath, [...flags, '--input-type=module'], {
    input: outputFiles[0]!.text,
    encoding: 'utf8',
    timeout: 20_000,
  });
  return { lines: stdout.split('\n').filter(Boolean), stderr, status };
}
