import { useRef } from 'preact/hooks';
import { useSize } from '../widgets/use-size.ts';
import { LabelDivider } from './lanes/label-divider.tsx';
import { MIN_COUNTED_LABEL_PX } from './lanes/lane-label.tsx';
import { Lanes } from './lanes/lanes.tsx';
import { Overview } from './overview/overview.tsx';
import type { TimelineModel } from './timeline-model.ts';

const SIZE_NAME = 'timeline.labels';
const MIN_LABEL_PX = 90;
const MIN_PLOT_PX = 60;

/** The overview and the lanes, which share the width of their labels. `viewWidth` includes the details. */
export function Chart({ model, viewWidth }: { model: TimelineModel; viewWidth: number }) {
  const root = useRef<HTMLDivElement>(null);
  const { sizes } = model.state.settings;
  const max = Math.max(MIN_LABEL_PX, useSize(root).width - MIN_PLOT_PX);
  const wanted = sizes.value[SIZE_NAME] ?? Math.min(280, Math.max(170, viewWidth * 0.21));
  const labelWidth = Math.round(Math.max(MIN_LABEL_PX, Math.min(max, wanted)));
  return (
    <div
      ref={root}
      class={labelWidth < MIN_COUNTED_LABEL_PX ? 'chart narrow-labels' : 'chart'}
      style={{ '--gutter': `${labelWidth}px` }}
    >
      <Overview model={model} />
      <Lanes model={model} labelWidth={labelWidth} />
      <LabelDivider
        width={labelWidth}
        min={MIN_LABEL_PX}
        max={max}
        resize={(width) => (sizes.value = { ...sizes.value, [SIZE_NAME]: width })}
      />
    </div>
  );
}
