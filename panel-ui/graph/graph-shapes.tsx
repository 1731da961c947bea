import { isIdle, type GraphEdge, type GraphNode } from '../../trace/analysis/graph/graph.ts';
import { laterText } from '../../trace/analysis/graph/later-text.ts';
import type { Scene } from './graph-state.ts';
import { captionOf, costOf, edgeLabelOf, labelOf, nameOf, type Cost } from './graph-text.ts';
import { edgePath } from './layout/edge-path.ts';
import { boxOf, NODE_HEIGHT, type Place } from './layout/layout.ts';
import { CAPTION_FONT, insetOf, nameFontOf } from './node-metrics.ts';
import type { TextFitter } from './text-fitter.ts';

const BADGE_WIDTH = 18;

const classes = (...names: (string | false)[]): string => names.filter(Boolean).join(' ');

interface NodeProps {
  node: GraphNode;
  place: Place;
  fitter: TextFitter;
  resolution: number;
  pinned: boolean;
  lit: boolean;
  found: boolean;
  tabStop: boolean;
}

export function NodeShape({ node, place, fitter, resolution, pinned, lit, found, tabStop }: NodeProps) {
  const { x, y, width } = boxOf(place);
  const isEvent = node.kind === 'event';
  const failed = !isEvent && node.errors > 0;
  const inset = insetOf(node);
  const room = width - 2 * inset;
  const label = labelOf(node, resolution);
  const radius = isEvent ? NODE_HEIGHT / 2 : 4;
  return (
    <g
      class={classes(
        'graph-node',
        isEvent ? 'is-event' : `is-${costOf(node)}`,
        isIdle(node) && 'is-idle',
        lit && 'is-lit',
        found && 'is-found',
      )}
      transform={`translate(${x},${y})`}
      data-node={node.id}
      role="button"
      aria-pressed={pinned}
      tabindex={tabStop ? 0 : -1}
    >
      <title>{!isEvent && node.site ? `${label}\n${node.site.file}` : label}</title>
      <rect class="graph-ring" x={-3} y={-3} width={width + 6} height={NODE_HEIGHT + 6} rx={radius + 3} />
      <rect class="graph-box" width={width} height={NODE_HEIGHT} rx={radius} />
      <text class="graph-name" x={inset} y={15}>
        {fitter.fit(nameOf(node), nameFontOf(node), room)}
      </text>
      <text class="graph-caption" x={inset} y={29}>
        {fitter.fit(captionOf(node, resolution), CAPTION_FONT, failed ? room - BADGE_WIDTH : room)}
      </text>
      {failed && (
        <g class="graph-error" transform={`translate(${width - 12},25.5)`}>
          <circle r={6} />
          <path d="M-2.2,-2.2l4.4,4.4m0,-4.4l-4.4,4.4" />
        </g>
      )}
    </g>
  );
}

const MARKS: Record<Cost, string> = { cheap: '', notable: 'M0,-5v10', slow: 'M0,-5v10m-4,0v-10' };

/** Strokes across an edge, which tell its cost without colour. */
export function CostMarks({ cost, x, y }: { cost: Cost; x: number; y: number }) {
  if (!MARKS[cost]) return null;
  return <path class="graph-marks" d={MARKS[cost]} transform={`translate(${x},${y})`} stroke-width={1.5} />;
}

/** The way above the edge and the delay below it, since columns are too close for both on one line. */
function DelayLabel({ text, x, y }: { text: string; x: number; y: number }) {
  const [way, delay] = text.split(/ (?=[+<])/);
  return (
    <g class="graph-delay" text-anchor="end" stroke="none" transform={`translate(${x},${y})`}>
      <text y={-5}>{way}</text>
      <text y={12}>{delay}</text>
    </g>
  );
}

/** By the count alone and not by its share, so that one edge's traffic does not change the others. */
const widthOf = (count: number): number => Math.min(5, 1 + Math.round(Math.log10(count || 1) * 4) / 4);

export function EdgeShape(props: { edge: GraphEdge; scene: Scene; resolution: number; lit: boolean }) {
  const { edge, scene, resolution, lit } = props;
  const { places, routes } = scene.layout;
  const { nodes } = scene.graph;
  const { line, head, mark } = edgePath(places.get(edge.from)!, places.get(edge.to)!, routes.get(edge.id));
  const label = edgeLabelOf(edge, nodes.get(edge.from)!, nodes.get(edge.to)!, resolution);
  const width = widthOf(edge.publishes + edge.calls);
  const later = laterText(edge, resolution);
  const tone = edge.kind === 'publish' ? 'is-publish' : `is-${costOf(edge)}`;
  return (
    <g
      class={classes(
        'graph-edge',
        tone,
        isIdle(edge) && 'is-idle',
        later !== undefined && 'is-later',
        lit && 'is-lit',
      )}
      role="img"
      aria-label={label}
    >
      <title>{label}</title>
      <path class="graph-line" d={line} stroke-width={width} />
      <path class="graph-head" d={head} stroke-width={Math.max(1, width * 0.7)} />
      {edge.kind === 'delivery' && <CostMarks cost={costOf(edge)} x={mark.x} y={mark.y} />}
      {later && <DelayLabel text={later} x={mark.x} y={mark.y} />}
    </g>
  );
}
