/** Its message completes the sentence "A batch of records was refused: …". */
export class BatchError extends Error {}
