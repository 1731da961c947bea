import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Writes one of this folder's probes, with the TypeScript that it imports, as one module. */
export async function bundleProbe(name, outfile) {
  const entry = fileURLToPath(new URL(name, import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, format: 'esm', external: ['node:*'] });
  return outfile;
}
