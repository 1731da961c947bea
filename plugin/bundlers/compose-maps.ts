import remapping, { type SourceMapInput } from '@jridgewell/remapping';
import type { Transformed } from '../transform.ts';

/** A map from the rewritten code to the original, through the map that an earlier tool made, if there is one. */
export function composeMaps({ map }: Transformed, earlier: object | string | null | undefined): object {
  const maps = earlier ? [map.toString(), earlier as SourceMapInput] : [map.toString()];
  // As plain data: loaders pass maps between threads and processes.
  return JSON.parse(remapping(maps, () => null).toString());
}
