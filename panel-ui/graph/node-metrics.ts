import type { GraphNode } from '../../trace/analysis/graph/graph.ts';
import { captionOf, nameOf } from './graph-text.ts';
import type { TextFitter } from './text-fitter.ts';

/** These fonts repeat those of graph-shapes.css, for measuring. */
export const CAPTION_FONT = '10px';
export const nameFontOf = ({ kind }: GraphNode): string => (kind === 'event' ? '600 11px' : '11px');
export const insetOf = ({ kind }: GraphNode): number => (kind === 'event' ? 14 : 8);

/** Room for a count to gain digits. */
const CAPTION_SLACK = 24;

/** The width at which none of a node's text is cut. */
export const naturalWidth = (node: GraphNode, fitter: TextFitter): number =>
  2 * insetOf(node) +
  Math.max(
    fitter.measure(nameOf(node), nameFontOf(node)),
    fitter.measure(captionOf(node, 0), CAPTION_FONT) + CAPTION_SLACK,
  );
