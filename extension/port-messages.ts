/** The name of the port between a document and the panel, and of the extension as a reader of the page. */
export const READER = 'extension';

/** Panel to every frame of its tab: connect if there is anything to read. */
export const WAKE = 'pubscope:wake';

/** Document to panel: a new source has appeared. Every other message in that direction is a batch. */
export const ANNOUNCED = 0;
