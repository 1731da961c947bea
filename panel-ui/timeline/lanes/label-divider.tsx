import { drag } from '../../widgets/drag.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

interface DividerProps {
  readonly width: number;
  readonly min: number;
  readonly max: number;
  readonly resize: (width: number) => void;
}

/** The right edge of the lanes' labels. */
export function LabelDivider({ width, min, max, resize }: DividerProps) {
  const moveBy = (dx: number) => resize(Math.max(min, Math.min(max, Math.round(width + dx))));
  return (
    <div
      class="split-divider label-divider"
      role="separator"
      tabIndex={0}
      aria-label="Width of the lane labels"
      aria-orientation="vertical"
      aria-valuenow={width}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={(event) => {
        event.preventDefault();
        drag(event, { move: moveBy });
      }}
      onKeyDown={(event) => {
        const step = KEY_STEPS[event.key];
        if (step === undefined) return;
        event.preventDefault();
        moveBy(step);
      }}
    />
  );
}
