const SLOP = 3;

interface DragHandlers {
  /** Distances count from where the drag began. */
  readonly move: (dx: number, dy: number) => void;
  /** The pointer came up without having moved. */
  readonly click?: () => void;
}

/** Follows the pointer from a `pointerdown` until it is released. */
export function drag(down: PointerEvent, { move, click }: DragHandlers): void {
  if (down.button !== 0) return;
  const target = down.currentTarget as HTMLElement;
  const done = new AbortController();
  const { signal } = done;
  let moved = false;
  const onMove = (event: PointerEvent) => {
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
    moved ||= Math.hypot(dx, dy) > SLOP;
    if (moved) move(dx, dy);
  };
  const onUp = () => {
    done.abort();
    if (!moved) click?.();
  };
  target.setPointerCapture(down.pointerId);
  target.addEventListener('pointermove', onMove, { signal });
  target.addEventListener('pointerup', onUp, { signal });
  target.addEventListener('pointercancel', () => done.abort(), { signal });
}
