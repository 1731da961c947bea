import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The real apps and frameworks, which have an install of their own. */
export const stacksRoot = fileURLToPath(new URL('../../stacks', import.meta.url));
