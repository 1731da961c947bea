import { useMemo } from 'preact/hooks';
import { boundsOf, boxOf, type Layout } from './layout/layout.ts';
import type { Viewport } from './viewport.ts';

const MAX_WIDTH = 140;
const MAX_HEIGHT = 110;
const MIN_SIDE = 36;
const MIN_NODES = 40;

/** Where the view lies in a graph that is too large to see at once. The keyboard has the nodes and the search. */
export function GraphMinimap({ layout, viewport }: { layout: Layout; viewport: Viewport }) {
  const { bounds, paths } = useMemo(() => {
    const paths = ['', ''];
    for (const place of layout.places.values()) {
      const { x, y, width, height } = boxOf(place);
      paths[Math.abs(place.column % 2)] += `M${x},${y}h${width}v${height}h${-width}z`;
    }
    return { bounds: boundsOf(layout), paths };
  }, [layout]);
  if (layout.places.size < MIN_NODES || viewport.shows(bounds)) return null;

  const scale = Math.min(MAX_WIDTH / bounds.width, MAX_HEIGHT / bounds.height);
  const moveTo = (event: PointerEvent): void => {
    if (event.buttons !== 1) return;
    const map = event.currentTarget as SVGSVGElement;
    map.setPointerCapture(event.pointerId);
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      map.getScreenCTM()!.inverse(),
    );
    viewport.centre({ x, y, width: 0, height: 0 });
  };
  return (
    <svg
      class="graph-minimap"
      aria-hidden="true"
      width={Math.max(MIN_SIDE, bounds.width * scale)}
      height={Math.max(MIN_SIDE, bounds.height * scale)}
      viewBox={`${bounds.x} ${bounds.y} ${bounds.width} ${bounds.height}`}
      preserveAspectRatio="none"
      onPointerDown={moveTo}
      onPointerMove={moveTo}
    >
      <path class="is-code" d={paths[0]} />
      <path class="is-event" d={paths[1]} />
      <rect {...viewport.visible} />
    </svg>
  );
}
