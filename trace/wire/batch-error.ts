/** Its message completes the sentence "A batch from the page was refused: …". */
export class BatchError extends Error {}
