/** Before and after decompression. An export refuses to write more. */
export const MAX_FILE_BYTES = 2_000_000_000;

/** Levels of JSON. The deepest payload that `limits` allows takes about 160. */
export const MAX_NESTING = 500;
