import { useRef } from 'preact/hooks';
import { drag } from '../../widgets/drag.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { moveEdge, sizeName, type Column } from './columns.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

export function ListHeader({ model, columns }: { model: TimelineModel; columns: readonly Column[] }) {
  const { sort } = model;
  const row = useRef<HTMLDivElement>(null);
  const { key, descending } = sort.value;
  const measure = () => [...row.current!.children].map((cell) => cell.getBoundingClientRect().width);
  const sortBy = (column: Column) => {
    // Of counts and costs, the largest is what one looks for.
    const largestFirst = column.numeric && column.key !== null;
    sort.value = { key: column.key, descending: column.key === key ? !descending : largestFirst };
  };
  const resize = (widths: readonly number[]) => {
    const { sizes } = model.state.settings;
    const named = columns.map((column, at) => [sizeName(column), widths[at]!] as const);
    // A text column that stands alone takes what is left, and its share is only of use beside the other's.
    const alone = columns.filter(({ numeric }) => !numeric).length === 1;
    const kept = named.filter((_, at) => columns[at]!.numeric || !alone);
    sizes.value = { ...sizes.value, ...Object.fromEntries(kept) };
  };
  const startResize = (event: PointerEvent, at: number) => {
    const widths = measure();
    drag(event, { move: (dx) => resize(moveEdge(widths, at, dx)) });
  };
  const resizeByKey = (event: KeyboardEvent, at: number) => {
    const step = KEY_STEPS[event.key];
    if (!step || columns.length < 2) return;
    event.preventDefault();
    resize(moveEdge(measure(), Math.min(at, columns.length - 2), step));
  };
  return (
    <div ref={row} class="list-row list-header sort-header" role="row" aria-rowindex={1}>
      {columns.map((column, at) => (
        <div
          key={column.label}
          role="columnheader"
          class={column.numeric ? 'numeric' : undefined}
          aria-sort={column.key === key ? (descending ? 'descending' : 'ascending') : undefined}
        >
          <button
            type="button"
            title={`${column.hint}. Left and right arrows resize the column.`}
            onClick={() => sortBy(column)}
            onKeyDown={(event) => resizeByKey(event, at)}
          >
            <span class="clip">{column.label}</span>
          </button>
          {at < columns.length - 1 && (
            <div class="column-edge" onPointerDown={(event) => startResize(event, at)} />
          )}
        </div>
      ))}
    </div>
  );
}
