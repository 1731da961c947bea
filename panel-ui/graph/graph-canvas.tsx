import { useComputed, useSignal } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { eventNodeId } from '../../trace/analysis/graph/build-graph.ts';
import type { Graph } from '../../trace/analysis/graph/graph.ts';
import { heartOf, pathOf } from '../../trace/analysis/graph/subgraph.ts';
import { eventMenuItems } from '../state/event-actions.ts';
import { openMenu } from '../widgets/menu.tsx';
import { EdgeShape, NodeShape } from './graph-shapes.tsx';
import type { GraphState, Scene } from './graph-state.ts';
import { boundsOf, type Box, boxOf } from './layout/layout.ts';
import { nextNode } from './next-node.ts';
import { ZOOM_STEP, type Viewport } from './viewport.ts';

const PAN_STEP = 80;
const PAN_KEYS = new Map([
  ['ArrowLeft', [-1, 0]],
  ['ArrowRight', [1, 0]],
  ['ArrowUp', [0, -1]],
  ['ArrowDown', [0, 1]],
] as [string, [number, number]][]);

interface Props {
  graph: GraphState;
  viewport: Viewport;
  scene: Scene;
  resolution: number;
}

const nodeIdOf = ({ target }: Event): string | null =>
  (target as Element).closest('[data-node]')?.getAttribute('data-node') ?? null;

function withEdges({ edges }: Graph, id: string): Set<string> {
  const touching = [...edges.values()].filter(({ from, to }) => from === id || to === id);
  return new Set([id, ...touching.flatMap((edge) => [edge.id, edge.from, edge.to])]);
}

/** The nodes and edges to bring forward, if any. */
function litBy(graph: GraphState, scene: Scene): ReadonlySet<string> | undefined {
  const id = [graph.pointed.value, graph.pin.value?.id].find((each) => each && scene.graph.nodes.has(each));
  if (id) return withEdges(scene.graph, id);
  if (graph.found.value.length > 0) return new Set(graph.found.value);
  const selected = graph.panel.selected.value;
  const drawn = selected && scene.graph.nodes.has(eventNodeId(selected.event));
  return drawn ? pathOf(selected, graph.grouping.value) : undefined;
}

/** The whole graph if it can be read that way, and else the part that matters most. */
function openingBounds({ graph, layout }: Scene, viewport: Viewport): Box {
  const whole = boundsOf(layout);
  if (viewport.fitsLegibly(whole)) return whole;
  const { nodes } = heartOf(graph);
  return boundsOf({ places: new Map([...layout.places].filter(([id]) => nodes.has(id))), routes: new Map() });
}

/** Opens each new graph, and keeps a growing one in sight until the user takes over. */
function useFraming({ graph, viewport, scene }: Props): void {
  const size = viewport.size.value;
  const framed = useRef<{ generation: number; size: unknown }>(null);
  useLayoutEffect(() => {
    if (size.width === 0) return;
    const bounds = openingBounds(scene, viewport);
    const isNew = framed.current?.generation !== scene.generation;
    const outgrown = !viewport.shows(bounds) && !viewport.svg?.matches(':hover');
    const untouched = !viewport.chosen && !graph.pin.peek();
    if (isNew || (untouched && (outgrown || framed.current?.size !== size))) {
      viewport.open(bounds);
      const selected = graph.panel.selected.peek();
      const place = scene.layout.places.get(
        graph.centre.peek() ?? (selected ? eventNodeId(selected.event) : ''),
      );
      if (place) viewport.reveal(boxOf(place));
    } else if (framed.current?.size !== size) {
      // A panel that shrinks must not lose the clicked node, or all of them.
      const { places } = scene.layout;
      const pinned = places.get(graph.pin.peek()?.id ?? '');
      const wanted = (pinned ? [pinned] : [...places.values()]).map(boxOf);
      if (wanted[0] && !wanted.some((box) => viewport.shows(box))) viewport.centre(wanted[0]);
    }
    framed.current = { generation: scene.generation, size };
  }, [scene.layout, scene.generation, size]);
}

export function GraphCanvas(props: Props) {
  const { graph, viewport, scene, resolution } = props;
  const svg = useRef<SVGSVGElement>(null);
  const lastFocused = useSignal<string | null>(null);
  // Bound as a signal, so that panning writes one attribute and renders nothing.
  const transform = useComputed(() => viewport.transform.value.toString());
  useLayoutEffect(() => viewport.attach(svg.current!), [viewport]);
  useFraming(props);

  const { nodes, edges } = scene.graph;
  const { places } = scene.layout;
  const lit = litBy(graph, scene);
  const found = new Set(graph.found.value);
  const pinned = graph.pin.value?.id;
  const tabStop = [lastFocused.value, pinned].find((id) => id && nodes.has(id)) ?? places.keys().next().value;

  // A filter set from a node's menu may remove that node, and the keyboard must not be left nowhere.
  const menuWasOpened = useRef(false);
  useLayoutEffect(() => {
    if (!menuWasOpened.current || graph.panel.menu.peek()) return;
    menuWasOpened.current = false;
    const { activeElement, body } = svg.current!.ownerDocument;
    if (activeElement === body) viewport.focusNode(tabStop);
  }, [scene.generation]);

  const pick = (id: string | null): void => (id ? graph.togglePin(nodes.get(id)!) : graph.unpin());
  const showMenu = (event: Event): void => {
    const node = nodes.get(nodeIdOf(event) ?? '');
    if (!node) return;
    const centred = graph.centre.value === node.id;
    const items = [
      {
        label: centred ? 'Show all nodes' : 'Neighbours only',
        hint: 'N',
        run: () => graph.centreOn(centred ? null : node.id),
      },
      ...(node.kind === 'event' ? eventMenuItems(graph.panel, node.event) : []),
    ];
    menuWasOpened.current = true;
    openMenu(graph.panel.menu, event, 'Node', items, (event.target as Element).closest('[data-node]')!);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const id = nodeIdOf(event);
    const { key } = event;
    const pan = PAN_KEYS.get(key);
    if (!id || event.ctrlKey || event.metaKey || event.altKey) return;
    if (pan && event.shiftKey) viewport.panBy(pan[0] * PAN_STEP, pan[1] * PAN_STEP);
    else if (pan) viewport.focusNode(nextNode(scene, id, key));
    else if (key === 'Enter' || key === ' ') pick(id);
    else if (key === '+' || key === '=') viewport.zoomBy(ZOOM_STEP);
    else if (key === '-') viewport.zoomBy(1 / ZOOM_STEP);
    else if (key === '0') viewport.fit(boundsOf(scene.layout));
    else if (key === 'F10' && event.shiftKey) showMenu(event);
    else if (key === 'n') graph.centreOn(graph.centre.value === id ? null : id);
    else if (key === 'Escape' && pinned) graph.unpin();
    else if (key === 'Escape' && graph.centre.value) graph.centreOn(null);
    else return;
    // DevTools opens its drawer on an Escape that reaches it.
    event.stopPropagation();
    event.preventDefault();
  };
  const onFocusIn = (event: FocusEvent): void => {
    const id = (lastFocused.value = nodeIdOf(event));
    if (!id || !(event.target as Element).matches(':focus-visible')) return;
    graph.pointed.value = id;
    viewport.reveal(boxOf(places.get(id)!));
  };

  return (
    <svg
      ref={svg}
      class={lit ? 'graph-canvas has-lit' : 'graph-canvas'}
      role="group"
      aria-label="Publishers, events and subscribers"
      onClick={(event) => pick(nodeIdOf(event))}
      onKeyDown={onKeyDown}
      onContextMenu={showMenu}
      onFocusIn={onFocusIn}
      onFocusOut={() => (graph.pointed.value = null)}
      onPointerOver={(event) => (graph.pointed.value = nodeIdOf(event))}
      onPointerLeave={() => (graph.pointed.value = null)}
    >
      <g transform={transform}>
        <g>
          {[...edges.values()].map((edge) => (
            <EdgeShape
              key={edge.id}
              edge={edge}
              scene={scene}
              resolution={resolution}
              lit={!!lit?.has(edge.id)}
            />
          ))}
        </g>
        <g>
          {[...places].map(([id, place]) => (
            <NodeShape
              key={id}
              node={nodes.get(id)!}
              place={place}
              fitter={scene.fitter}
              resolution={resolution}
              pinned={id === pinned}
              lit={!!lit?.has(id)}
              found={found.has(id)}
              tabStop={id === tabStop}
            />
          ))}
        </g>
      </g>
    </svg>
  );
}
