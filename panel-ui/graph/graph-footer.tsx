import type { GraphNode } from '../../trace/analysis/graph/graph.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { IconButton } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';
import { CostMarks } from './graph-shapes.tsx';
import type { GraphState } from './graph-state.ts';
import { factsOf, nameOf, NOTABLE_MS, SLOW_MS } from './graph-text.ts';

const KEY = [
  ['is-publish', 'publish', 'cheap'],
  ['is-publish is-later', 'async or message', 'cheap'],
  ['is-cheap', `call under ${NOTABLE_MS} ms`, 'cheap'],
  ['is-notable', `${NOTABLE_MS}–${SLOW_MS} ms`, 'notable'],
  ['is-slow', `over ${SLOW_MS} ms`, 'slow'],
  ['is-cheap is-idle', 'no calls seen', 'cheap'],
] as const;

export function GraphLegend() {
  return (
    <ul
      class="graph-footer graph-legend"
      aria-label="Legend"
      title="Colour and cross strokes show the mean self time of a call. Width is the count."
    >
      {KEY.map(([tone, text, cost]) => (
        <li key={text}>
          <svg class={`graph-edge ${tone}`} width="18" height="10" aria-hidden="true">
            <path class="graph-line" d="M0,5h18" stroke-width="2" />
            <CostMarks cost={cost} x={8} y={5} />
          </svg>
          {text}
        </li>
      ))}
      <li>thicker: more often</li>
    </ul>
  );
}

/** The clicked node in full, and what can be done with it. */
export function PinnedNode({
  graph,
  node,
  resolution,
}: {
  graph: GraphState;
  node: GraphNode;
  resolution: number;
}) {
  const centred = graph.centre.value === node.id;
  const facts = [
    ...factsOf(node, resolution),
    ...(node.withheld ? [`${formatCount(node.withheld)} not delivered`] : []),
    ...(node.liveSubscriptions ? [plural(node.liveSubscriptions, 'live subscription')] : []),
  ].join(' · ');
  return (
    <div class="graph-footer graph-pinned" role="group" aria-label="Selected node">
      <div class="graph-pinned-text">
        <strong class="clip" title={nameOf(node)}>
          {nameOf(node)}
        </strong>
        <SiteLink state={graph.panel} site={node.kind === 'event' ? node.event.busType.site : node.site} />
        <span class="clip muted" title={facts}>
          {facts}
        </span>
      </div>
      <button
        type="button"
        class="button"
        aria-pressed={centred}
        onClick={() => graph.centreOn(centred ? null : node.id)}
      >
        Neighbours only
      </button>
      <button type="button" class="button" onClick={() => (graph.panel.tab.value = 'timeline')}>
        Show in timeline
      </button>
      <IconButton icon="close" label="Deselect node" onClick={() => graph.unpin()} />
    </div>
  );
}
