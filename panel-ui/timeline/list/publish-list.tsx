import { useId, useLayoutEffect, useReducer, useRef } from 'preact/hooks';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { eventMenuItems } from '../../state/event-actions.ts';
import { useRevision } from '../../state/use-revision.ts';
import { openMenu } from '../../widgets/menu.tsx';
import { useSize } from '../../widgets/use-size.ts';
import { InteractionRow } from '../interactions/interaction-row.tsx';
import { navigateByKey, selectionAnchor } from '../navigate.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { layOutColumns } from './columns.ts';
import { ListHeader } from './list-header.tsx';
import { PublishRow, ROW_HEIGHT } from './publish-row.tsx';
import { isInteraction, type ListRow } from './rows.ts';
import { nextScrollTop, type ScrollMemory } from './scroll-position.ts';

const HEADER_HEIGHT = 22;
const OVERSCAN = 6;
const UNFOLD_KEYS: Record<string, boolean | undefined> = {
  ArrowRight: true,
  ArrowLeft: false,
  ' ': undefined,
};

/** The publishes in the selected range. Only the rows in sight exist. */
export function PublishList({ model }: { model: TimelineModel }) {
  const { state } = model;
  useRevision(state);
  const id = useId();
  const grid = useRef<HTMLDivElement>(null);
  const memory = useRef<ScrollMemory>({ top: 0 });
  const [, rerender] = useReducer<number, void>((count) => count + 1, 0);
  const size = useSize(grid);
  const height = Math.max(0, size.height - HEADER_HEIGHT);
  const layout = layOutColumns(size.width, state.settings.sizes.value);
  const sort = model.sort.value;
  const selected = model.currentRow;
  const { rows } = model;
  const selectedRow = selected ? rows.rowOf(selected) : -1;
  const chronological = sort.key === null && !sort.descending;

  // The scroll event comes a frame late, so a render in between must not undo what the user just did.
  const applied = useRef(0);
  const takeUserScroll = () => {
    const element = grid.current;
    if (!element || element.scrollTop === applied.current) return 0;
    const distance = element.scrollTop - applied.current;
    applied.current = element.scrollTop;
    memory.current = { ...memory.current, top: memory.current.top + distance };
    return distance;
  };
  const atEnd = ({ scrollTop, clientHeight, scrollHeight }: HTMLElement) =>
    scrollHeight - clientHeight - scrollTop < 2;
  const onUserScroll = () => {
    const live = chronological ? atEnd(grid.current!) : grid.current!.scrollTop === 0;
    if (!live) state.following.value = false;
    else if (!state.selected.value && !state.range.value) state.follow();
  };
  const scrolled = takeUserScroll() !== 0 && !atEnd(grid.current!);

  const following = state.following.value && !scrolled;
  memory.current = nextScrollTop(memory.current, {
    rows,
    rowHeight: ROW_HEIGHT,
    height,
    sort,
    selected,
    following,
  });
  const { top } = memory.current;
  useLayoutEffect(() => {
    const element = grid.current!;
    if (Math.abs(element.scrollTop - top) >= 1) element.scrollTop = top;
    applied.current = element.scrollTop;
    if (scrolled) state.following.value = false;
  });

  const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - OVERSCAN);
  const last = Math.min(rows.length, Math.ceil((top + height) / ROW_HEIGHT) + OVERSCAN);
  const shown = Array.from({ length: Math.max(0, last - first) }, (_, at) => rows.at(first + at)!);
  const rowId = (item: ListRow) => `${id}-${isInteraction(item) ? 'interaction-' : ''}${item.id}`;
  const itemAt = ({ target }: Event) => {
    const row = (target as Element).closest('[role=row]');
    return shown.find((item) => rowId(item) === row?.id);
  };
  const onMouseDown = (event: MouseEvent) => {
    const item = itemAt(event);
    if (event.button !== 0 || !item) return;
    // The second press of a double click would land on a list that the first has changed.
    if (event.detail > 1 && model.cursor.value) return;
    model.moveTo(item);
    if (isInteraction(item)) model.toggleInteraction(item);
  };

  const showMenu = (event: Event, publish: PublishRecord, anchor?: Element) => {
    const zoom = { label: 'Zoom to this publish', run: () => model.zoomTo(publish), startsGroup: true };
    openMenu(state.menu, event, 'Publish', [...eventMenuItems(state, publish.event), zoom], anchor);
  };

  const onKeyDown = (event: KeyboardEvent) => {
    if (!grid.current || event.target !== grid.current) return;
    const now = model.rows;
    const current = model.currentRow;
    const at = current ? now.rowOf(current) : -1;
    const page = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (
      current &&
      !isInteraction(current) &&
      (event.key === 'ContextMenu' || (event.key === 'F10' && event.shiftKey))
    ) {
      return showMenu(event, current, grid.current.querySelector('[aria-selected=true]') ?? grid.current);
    }
    if (event.key in UNFOLD_KEYS) {
      event.preventDefault();
      return current ? model.unfold(current, UNFOLD_KEYS[event.key]) : undefined;
    }
    if (event.key === 'Enter' && current) {
      return isInteraction(current) ? model.toggleInteraction(current) : model.zoomTo(current);
    }
    if (step === undefined) return navigateByKey(model, event, selectionAnchor(model));
    event.preventDefault();
    const inSight = Math.ceil(top / ROW_HEIGHT) + (step < 0 ? page : 0);
    const to = at < 0 && Number.isFinite(step) ? inSight : at + step;
    const next = now.at(Math.max(0, Math.min(now.length - 1, to)));
    if (next) model.moveTo(next);
  };

  return (
    <div class="list">
      <div
        ref={grid}
        role="grid"
        aria-label="Publishes"
        aria-description="Right and left arrows open and fold a burst or an interaction. Enter zooms to a publish, or narrows every view to an interaction. Shift+F10 opens its menu."
        aria-rowcount={rows.length + 1}
        aria-activedescendant={
          selected && selectedRow >= first && selectedRow < last ? rowId(selected) : undefined
        }
        tabIndex={0}
        style={{ '--columns': layout.template }}
        onKeyDown={onKeyDown}
        onScroll={() => {
          if (takeUserScroll() === 0) return;
          onUserScroll();
          rerender();
        }}
      >
        <ListHeader model={model} columns={layout.columns} />
        <div
          role="rowgroup"
          style={{ height: `${rows.length * ROW_HEIGHT}px` }}
          // Under live traffic the row has moved on by the time a click ends.
          onMouseDown={onMouseDown}
          onContextMenu={(event) => {
            const item = itemAt(event);
            if (item && !isInteraction(item)) showMenu(event, item);
          }}
          onDblClick={() => selected && !isInteraction(selected) && model.zoomTo(selected)}
        >
          {shown.map((item, at) => {
            const common = { id: rowId(item), row: first + at, model, layout };
            return isInteraction(item) ? (
              <InteractionRow key={common.id} {...common} interaction={item} />
            ) : (
              <PublishRow
                key={common.id}
                {...common}
                publish={item}
                burst={rows.burstOf?.(item)}
                selected={item === selected}
              />
            );
          })}
        </div>
      </div>
      {rows.length === 0 && (
        <p class="list-empty muted">
          No {state.view.thinned > 0 && 'kept '}publish{' '}
          {model.foldedFrameCount > 0 && 'but those of every frame '}begins in this time range.{' '}
          <button type="button" class="link" onClick={() => state.follow()}>
            Show the whole trace
          </button>
        </p>
      )}
    </div>
  );
}
