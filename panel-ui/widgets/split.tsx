import type { Signal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useRef } from 'preact/hooks';
import { drag } from './drag.ts';

interface SplitProps {
  readonly direction: 'row' | 'column';
  /** The first pane's share, until the user moves the divider. */
  readonly share: number;
  /** Where the user's choice is kept, under `name` and the direction. */
  readonly sizes: Signal<Record<string, number>>;
  readonly name: string;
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

const confine = (share: number): number => Math.min(0.85, Math.max(0.15, share));

export function Split({ direction, share: initial, sizes, name, label, first, second }: SplitProps) {
  const root = useRef<HTMLDivElement>(null);
  const key = `${name}.${direction}`;
  const share = confine(sizes.value[key] ?? initial);
  const resize = (to: number) => (sizes.value = { ...sizes.value, [key]: confine(to) });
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
