/** Before and after decompression. An export refuses to write more. */
export const MAX_FILE_BYTES = 2_000_000_000;

/** Levels of JSON. The deepest payload that `limits` allows takes about 160. */
export const MAX_NESTING = 500;

/**
 * Characters of one record, twice the longest batch that a page can send. Each delivery counts as a record of its
 * own, since a publish may have 20,000 of them, each with a long error.
 */
export const MAX_RECORD_LENGTH = 32_000_000;

/** Characters of a publish with all its deliveries: V8's longest string, less room for its neighbours. */
export const MAX_PUBLISH_LENGTH = 530_000_000;
