import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { publishCount } from '../../trace/store/thinned-runs.ts';
import { Details } from '../details/details.tsx';
import { EmptyState } from '../shell/empty-state.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { Split } from '../widgets/split.tsx';
import { useSize } from '../widgets/use-size.ts';
import { Chart } from './chart.tsx';
import { FramesNote } from './frames/frames-note.tsx';
import { PublishList } from './list/publish-list.tsx';
import { ThinnedNote } from './list/thinned-note.tsx';
import { TimelineModel } from './timeline-model.ts';

export function TimelineView({ state }: { state: PanelState }) {
  const model = useMemo(() => new TimelineModel(state), [state]);
  useEffect(() => () => model.dispose(), [model]);
  return state.tab.value === 'timeline' ? <TimelineOrReason model={model} /> : null;
}

function TimelineOrReason({ model }: { model: TimelineModel }) {
  const { state } = model;
  useRevision(state);
  return publishCount(state.view) === 0 ? <EmptyState state={state} /> : <Timeline model={model} />;
}

function Timeline({ model }: { model: TimelineModel }) {
  const { state } = model;
  const root = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => model.names.useFontOf(root.current!), [model]);
  const { width, height } = useSize(root);
  const selected = state.selected.value;
  const interaction = state.interaction.value;
  const stacked = width < 640 && height > 320;
  const close = () => {
    state.select(null);
    root.current!.querySelector<HTMLElement>('[role=grid]')?.focus();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'Escape' || (!selected && !interaction)) return;
    // DevTools opens its drawer on an Escape that reaches the document.
    event.stopPropagation();
    if (selected) close();
    else if (interaction) model.toggleInteraction(interaction);
  };
  return (
    <div ref={root} class="timeline" onKeyDown={onKeyDown}>
      <Split
        direction={stacked ? 'column' : 'row'}
        share={stacked ? 0.55 : 0.62}
        sizes={state.settings.sizes}
        name="timeline.details"
        label="Size of the details"
        first={
          <Split
            direction="column"
            share={0.48}
            sizes={state.settings.sizes}
            name="timeline.lanes"
            label="Size of the lanes"
            first={<Chart model={model} viewWidth={width} />}
            second={
              <>
                <PublishList model={model} />
                <div class="list-notes">
                  <FramesNote model={model} />
                  <ThinnedNote state={state} />
                </div>
              </>
            }
          />
        }
        second={
          selected && (
            <Details
              state={state}
              publish={selected}
              onZoom={() => model.zoomTo(selected)}
              onClose={close}
              onInteraction={(each) => model.toggleInteraction(each)}
            />
          )
        }
      />
    </div>
  );
}
