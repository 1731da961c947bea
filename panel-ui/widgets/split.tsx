import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { drag } from './drag.ts';

interface SplitProps {
  readonly direction: 'row' | 'column';
  /** The first pane's share, until the user moves the divider. */
  readonly share: number;
  readonly label: string;
  readonly first: ComponentChildren;
  /** Without it, the first pane takes all the room. */
  readonly second: ComponentChildren;
}

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.05,
  ArrowUp: -0.05,
  ArrowRight: 0.05,
  ArrowDown: 0.05,
};

export function Split({ direction, share: initial, label, first, second }: SplitProps) {
  const root = useRef<HTMLDivElement>(null);
  const [shares, setShares] = useState<{ row?: number; column?: number }>({});
  const share = shares[direction] ?? initial;
  const resize = (to: number) => setShares({ ...shares, [direction]: Math.min(0.85, Math.max(0.15, to)) });
  const onPointerDown = (event: PointerEvent) => {
    const { width, height } = root.current!.getBoundingClientRect();
    event.preventDefault();
    drag(event, { move: (dx, dy) => resize(share + (direction === 'row' ? dx / width : dy / height)) });
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = KEY_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    resize(share + step);
  };
  return (
    <div ref={root} class={`split split-${direction}`}>
      <div class="split-pane" style={{ flexGrow: second ? share : 1 }}>
        {first}
      </div>
      {second && (
        <>
          <div
            class="split-divider"
            role="separator"
            tabIndex={0}
            aria-label={label}
            aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
            aria-valuenow={Math.round(share * 100)}
            onPointerDown={onPointerDown}
            onKeyDown={onKeyDown}
          />
          <div class="split-pane" style={{ flexGrow: 1 - share }}>
            {second}
          </div>
        </>
      )}
    </div>
  );
}
