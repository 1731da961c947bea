/** Says what is wrong with a file, and where. */
export class TraceFileError extends Error {}
