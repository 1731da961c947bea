import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { SubscriberStatistics } from '../../trace/analysis/statistics/statistics.ts';
import type { PanelState } from '../state/panel-state.ts';
import { openMenu } from '../widgets/menu.tsx';
import { useSize } from '../widgets/use-size.ts';
import { subscriberMenuItems } from './subscriber-actions.ts';
import { SubscriberCells } from './subscriber-cells.tsx';
import { FIRST_SORT, sortRows, SUBSCRIBER_COLUMNS } from './subscriber-columns.ts';

/** The header's too. */
const ROW_HEIGHT = 24;
const OVERSCAN = 6;

interface TableProps {
  readonly state: PanelState;
  readonly subscribers: readonly SubscriberStatistics[];
  /** The keys of the selected publish's subscribers. */
  readonly marked: ReadonlySet<string>;
  readonly whole: boolean;
  readonly onShowLife: (row: SubscriberStatistics) => void;
}

/** Draws only the rows in sight. */
export function SubscriberTable({ state, subscribers, marked, whole, onShowLife }: TableProps) {
  const id = useId();
  const grid = useRef<HTMLDivElement>(null);
  const [sort, setSort] = useState(FIRST_SORT);
  const [scrollTop, setScrollTop] = useState(0);
  const [activeKey, setActiveKey] = useState<string>();
  const page = Math.max(1, Math.floor(useSize(grid).height / ROW_HEIGHT) - 1);
  const rows = useMemo(() => sortRows(subscribers, sort), [subscribers, sort]);
  const active = useMemo(() => rows.findIndex(({ key }) => key === activeKey), [rows, activeKey]);
  const first = Math.max(0, Math.min(Math.floor(scrollTop / ROW_HEIGHT), rows.length - page) - OVERSCAN);
  const shown = rows.slice(first, first + page + 2 * OVERSCAN + 2);

  // The rows go while another tab shows, and the browser forgets the scroll position with them.
  const empty = rows.length === 0;
  const restored = empty ? null : scrollTop;
  useLayoutEffect(() => {
    if (restored !== null && grid.current!.scrollTop === 0) grid.current!.scrollTop = restored;
  }, [restored]);

  // A jump to the timeline would leave the focus in a hidden view.
  const tab = state.tab.value;
  useLayoutEffect(() => {
    const element = grid.current!;
    if (tab === 'subscribers' || !element.matches(':focus-within')) return;
    element.closest('.pubscope')?.querySelector<HTMLElement>('.view:not([hidden]) [role=grid]')?.focus();
  }, [tab]);

  const moveTo = (wanted: number) => {
    const at = Math.max(0, Math.min(wanted, rows.length - 1));
    const element = grid.current!;
    const lowest = (at + 2) * ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, lowest), at * ROW_HEIGHT);
    setScrollTop(element.scrollTop);
    setActiveKey(rows[at]?.key);
  };
  const menuItems = (row: SubscriberStatistics) => subscriberMenuItems(state, row, () => onShowLife(row));
  const showMenu = (event: Event, row = rows[active]) => {
    if (!row) return;
    setActiveKey(row.key);
    const anchor = grid.current!.querySelector('[aria-selected=true]') ?? grid.current!;
    openMenu(state.menu, event, row.subscription.name, menuItems(row), anchor);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    if (event.key === 'Enter') return showMenu(event);
    const to = {
      ArrowDown: active + 1,
      ArrowUp: active - 1,
      PageDown: active + page,
      PageUp: active - page,
      Home: 0,
      End: rows.length,
    }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    moveTo(to);
  };

  return (
    <div
      ref={grid}
      class="subscribers"
      role="grid"
      aria-label="Subscriber statistics"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={shown[active - first] && `${id}-${active}`}
      tabIndex={0}
      onScroll={(event) => empty || setScrollTop(event.currentTarget.scrollTop)}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => event.target === event.currentTarget && showMenu(event)}
    >
      <div role="row" aria-rowindex={1} class="subscribers-header sort-header">
        {SUBSCRIBER_COLUMNS.map((column) => {
          const current = column === sort.column;
          return (
            <div
              key={column.label}
              role="columnheader"
              class={column.amount && 'numeric'}
              aria-sort={current ? (sort.descending ? 'descending' : 'ascending') : undefined}
            >
              <button
                type="button"
                title={column.hint}
                onClick={() => setSort({ column, descending: current ? !sort.descending : !!column.amount })}
              >
                {column.label}
              </button>
            </div>
          );
        })}
      </div>
      <div
        role="rowgroup"
        style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}
      >
        {shown.map((row, offset) => (
          <div
            key={row.key}
            id={`${id}-${first + offset}`}
            role="row"
            class={(first + offset) % 2 ? 'odd' : undefined}
            aria-rowindex={first + offset + 2}
            aria-selected={first + offset === active}
            onClick={() => setActiveKey(row.key)}
            onDblClick={() => menuItems(row)[0]!.run()}
            onContextMenu={(event) => showMenu(event, row)}
          >
            <SubscriberCells
              state={state}
              row={row}
              marked={marked.has(row.key)}
              whole={whole}
              onShowLife={() => {
                // The arrow keys go on from this row.
                grid.current!.focus();
                onShowLife(row);
              }}
            />
          </div>
        ))}
      </div>
    </div>
  );
}
