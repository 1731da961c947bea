import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const findOnPath = (program) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));
