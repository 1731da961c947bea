import { pan, spanOf, zoom } from './time-scale.ts';
import type { TimelineModel } from './timeline-model.ts';

const KEY_ZOOM = 1.4;
const KEY_PAN = 0.15;
const WHEEL_ZOOM_PER_PX = 0.003;
const LINE_PX = 16;

/** W and S zoom about `anchor`, a share of the visible range; A and D pan; 0 shows the whole trace. */
export function navigateByKey(model: TimelineModel, event: KeyboardEvent, anchor: number): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { visible } = model;
  // By position, so that the four keys lie together on any layout.
  const { code } = event;
  if (code === 'KeyW') model.show(zoom(visible, 1 / KEY_ZOOM, anchor));
  else if (code === 'KeyS') model.show(zoom(visible, KEY_ZOOM, anchor));
  else if (code === 'KeyA' || code === 'ArrowLeft') model.show(pan(visible, -spanOf(visible) * KEY_PAN));
  else if (code === 'KeyD' || code === 'ArrowRight') model.show(pan(visible, spanOf(visible) * KEY_PAN));
  else if (event.key === '0') model.show(model.bounds);
  else return;
  event.preventDefault();
}

/** Vertical movement zooms and horizontal movement pans. */
export function navigateByWheel(
  model: TimelineModel,
  event: WheelEvent,
  anchor: number,
  widthPx: number,
): void {
  event.preventDefault();
  const { visible } = model;
  const unit = event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_PX;
  const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
  if (Math.abs(dx) > Math.abs(dy)) model.show(pan(visible, (spanOf(visible) * dx) / widthPx));
  else model.show(zoom(visible, Math.exp(dy * WHEEL_ZOOM_PER_PX), anchor));
}

/** Where the keys zoom when the pointer is elsewhere: at the selected publish, if it is in sight. */
export function selectionAnchor(model: TimelineModel): number {
  const { visible } = model;
  const share = ((model.state.selected.value?.time ?? NaN) - visible.start) / spanOf(visible);
  return share >= 0 && share <= 1 ? share : 0.5;
}
