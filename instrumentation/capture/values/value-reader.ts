import type { Contents } from '../contents.ts';

/**
 * Knows one library's values, by their shape. Undefined for any other object.
 * It runs none of the app's code, and leaves no mark on the value or on a running reaction.
 */
export type ValueReader = (object: object, className: string | undefined) => Contents | undefined;
