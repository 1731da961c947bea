import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { eventNodeId } from '../../trace/analysis/graph/build-graph.ts';
import { coarsestResolution } from '../../trace/analysis/publish-times.ts';
import type { PanelState } from '../state/panel-state.ts';
import { formatCount, formatOffset, plural } from '../../trace/text/format.ts';
import { GraphCanvas } from './graph-canvas.tsx';
import { GraphLegend, PinnedNode } from './graph-footer.tsx';
import { GraphMinimap } from './graph-minimap.tsx';
import { GraphState } from './graph-state.ts';
import { nameOf } from './graph-text.ts';
import { GraphToolbar } from './graph-toolbar.tsx';
import { TextFitter } from './text-fitter.ts';
import { Viewport } from './viewport.ts';

function Note({ text, action, onClick }: { text: string; action?: string; onClick?: () => void }) {
  return (
    <p class="graph-note">
      <span class="clip">{text}</span>
      {action && (
        <button type="button" class="link" onClick={onClick}>
          {action}
        </button>
      )}
    </p>
  );
}

/** Says in what ways this is not simply the whole trace. */
function GraphNotes({ graph }: { graph: GraphState }) {
  const { panel } = graph;
  const scene = graph.scene.value;
  const range = panel.range.value;
  const centre = scene?.graph.nodes.get(graph.centre.value ?? '');
  const selected = panel.selected.value;
  return (
    <div class="graph-notes" aria-live="polite">
      {graph.busy.value && <Note text="Laying out…" />}
      {centre && (
        <Note
          text={`Neighbours of ${nameOf(centre)}`}
          action="Show all"
          onClick={() => graph.centreOn(null)}
        />
      )}
      {range && (
        <Note
          text={`From ${formatOffset(range.start - panel.origin)} to ${formatOffset(range.end - panel.origin)}`}
          action="Whole trace"
          onClick={() => panel.setRange(null)}
        />
      )}
      {selected && scene?.graph.nodes.has(eventNodeId(selected.event)) && !graph.pin.value && (
        <Note
          text={`Path of the publish at ${formatOffset(selected.time - panel.origin)}`}
          action="Deselect"
          onClick={() => panel.select(null)}
        />
      )}
      {!!scene?.omitted && (
        <Note
          text={`${plural(scene.omitted, 'more node')} beyond these ${formatCount(scene.graph.nodes.size)}: filter, or group by file`}
        />
      )}
    </div>
  );
}

function emptyText({ filter, panel }: GraphState): string {
  const narrowed =
    filter.value.trim() !== '' || panel.range.value !== null || panel.interaction.value !== null;
  const hides = panel.library.filter.value !== null;
  if (!narrowed)
    return hides
      ? 'Only library internals so far, and they are hidden.'
      : 'No publishes or subscriptions yet.';
  return `No publish or subscription matches the filter and time range.${hides ? ' Library internals are hidden.' : ''}`;
}

export function GraphView({ state }: { state: PanelState }) {
  const [graph, viewport] = useMemo(() => [new GraphState(state), new Viewport()] as const, [state]);
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => graph.start(new TextFitter(getComputedStyle(root.current!).fontFamily)), [graph]);
  const scene = graph.scene.value;
  const pinned = scene?.graph.nodes.get(graph.pin.value?.id ?? '');
  const resolution = coarsestResolution(state.source.value);
  return (
    <div ref={root} class="graph">
      <GraphToolbar graph={graph} viewport={viewport} />
      <div class="graph-stage" aria-busy={graph.busy.value}>
        {scene && scene.graph.nodes.size > 0 && (
          <>
            <GraphCanvas graph={graph} viewport={viewport} scene={scene} resolution={resolution} />
            <GraphMinimap layout={scene.layout} viewport={viewport} />
          </>
        )}
        {scene?.graph.nodes.size === 0 && !graph.busy.value && (
          <p class="graph-empty muted">{emptyText(graph)}</p>
        )}
        <GraphNotes graph={graph} />
      </div>
      {pinned ? <PinnedNode graph={graph} node={pinned} resolution={resolution} /> : <GraphLegend />}
    </div>
  );
}
