import type { Span } from 'oxc-parser';
import type { SourceFile } from './source-file.ts';

/** A part of a file that must stay as it was written. */
export interface KeptSpan extends Span {
  /** Completes the warning "… is not traced, because". There is none where the plugin has said why as it started. */
  readonly reason?: string;
}

/**
 * Finds where added text would change what the app does. What any rewrite has added there is taken out again, so a
 * rewrite need not know of these places. A guard is asked only about a file that some rewrite has added to.
 */
export type Guard = (file: SourceFile) => KeptSpan[];
