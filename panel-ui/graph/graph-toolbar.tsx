import { useSignal } from '@preact/signals';
import type { Grouping } from '../../trace/analysis/graph/graph.ts';
import { formatCount } from '../../trace/text/format.ts';
import type { GraphState } from './graph-state.ts';
import { boundsOf, boxOf, emptyLayout } from './layout/layout.ts';
import { svgText } from './save-svg.ts';
import { ZOOM_STEP, type Viewport } from './viewport.ts';
import { download } from '../export/download.ts';

/** Strokes on a 16 by 16 grid. */
const ICONS = {
  zoomOut: 'M3.5 8h9',
  zoomIn: 'M3.5 8h9M8 3.5v9',
  fit: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  tidy: 'M1.75 6.25h4v3.5h-4zM10.25 2.25h4v3.5h-4zM10.25 10.25h4v3.5h-4zM5.75 8H8M10.25 4H8v8h2.25',
  save: 'M2.5 2.75h11v10.5h-11zM2.5 11.5L6 8l3 3l1.75-1.5l2.75 2.5M10.5 5.75v.1',
};

interface Props {
  graph: GraphState;
  viewport: Viewport;
}

function Tool(props: {
  icon: keyof typeof ICONS;
  label: string;
  text?: string;
  off: boolean;
  onClick: () => void;
}) {
  const { icon, label, text, off, onClick } = props;
  return (
    <button
      type="button"
      class="tool"
      aria-label={label}
      title={label}
      aria-disabled={off}
      onClick={off ? undefined : onClick}
    >
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d={ICONS[icon]} />
      </svg>
      {text && <span>{text}</span>}
    </button>
  );
}

function GraphSearch({ graph, viewport }: Props) {
  const at = useSignal(0);
  const count = graph.found.value.length;
  const show = (index: number): void => {
    const found = graph.found.value;
    at.value = found.length && (index + found.length) % found.length;
    const id = found[at.value];
    graph.pointed.value = null;
    if (id) viewport.reveal(boxOf(graph.scene.value!.layout.places.get(id)!));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') show(at.value + (event.shiftKey ? -1 : 1));
    else if (event.key === 'Escape' && graph.search.value) graph.search.value = '';
    else if (event.key === 'ArrowDown') viewport.focusNode(graph.found.value[at.value]);
    else return;
    event.stopPropagation();
    event.preventDefault();
  };
  return (
    <div class="graph-search">
      <input
        type="text"
        aria-label="Find a node"
        placeholder="Find a node"
        title="Enter: next match. Down: go to the match."
        spellcheck={false}
        value={graph.search.value}
        onInput={(event) => {
          graph.search.value = event.currentTarget.value;
          show(0);
        }}
        onKeyDown={onKeyDown}
      />
      <span class="muted" aria-live="polite">
        {graph.search.value.trim() &&
          (count ? `${Math.min(at.value + 1, count)} of ${formatCount(count)}` : 'No match')}
      </span>
    </div>
  );
}

export function GraphToolbar({ graph, viewport }: Props) {
  const scene = graph.scene.value;
  const off = !scene?.graph.nodes.size;
  const bounds = () => boundsOf(scene?.layout ?? emptyLayout());
  const save = (): void =>
    download(new Blob([svgText(viewport.svg!, bounds())], { type: 'image/svg+xml' }), 'pubscope-graph.svg');
  return (
    <div class="graph-toolbar" role="group" aria-label="Graph tools">
      <select
        aria-label="Group by"
        value={graph.grouping.value}
        onChange={(event) => graph.groupBy(event.currentTarget.value as Grouping)}
      >
        <option value="function">By function</option>
        <option value="class">By class</option>
        <option value="file">By file</option>
      </select>
      <GraphSearch graph={graph} viewport={viewport} />
      <span class="spacer" />
      <span class={scene?.untidy ? 'graph-tidy is-due' : 'graph-tidy'}>
        <Tool icon="tidy" label="Tidy layout" text="Tidy" off={off} onClick={() => graph.tidy()} />
      </span>
      <Tool icon="zoomOut" label="Zoom out" off={off} onClick={() => viewport.zoomBy(1 / ZOOM_STEP)} />
      <Tool icon="zoomIn" label="Zoom in" off={off} onClick={() => viewport.zoomBy(ZOOM_STEP)} />
      <Tool icon="fit" label="Fit to view" off={off} onClick={() => viewport.fit(bounds())} />
      <Tool icon="save" label="Save as SVG" off={off} onClick={save} />
    </div>
  );
}
