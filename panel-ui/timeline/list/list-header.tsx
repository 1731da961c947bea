import { useRef } from 'preact/hooks';
import { drag } from '../../widgets/drag.ts';
import type { TimelineModel } from '../timeline-model.ts';
import { COLUMNS, moveEdge, type Column } from './columns.ts';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16 };

export function ListHeader({ model }: { model: TimelineModel }) {
  const { sort } = model;
  const row = useRef<HTMLDivElement>(null);
  const { key, descending } = sort.value;
  const measure = () => [...row.current!.children].map((cell) => cell.getBoundingClientRect().width);
  const sortBy = (column: Column) => {
    // Of counts and costs, the largest is what one looks for.
    const largestFirst = column.numeric && column.key !== null;
    sort.value = { key: column.key, descending: column.key === key ? !descending : largestFirst };
  };
  const startResize = (event: PointerEvent, at: number) => {
    const widths = measure();
    drag(event, { move: (dx) => (model.columnWidths = moveEdge(widths, at, dx)) });
  };
  const resizeByKey = (event: KeyboardEvent, at: number) => {
    const step = KEY_STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    model.columnWidths = moveEdge(measure(), Math.min(at, COLUMNS.length - 2), step);
  };
  return (
    <div ref={row} class="list-row list-header sort-header" role="row" aria-rowindex={1}>
      {COLUMNS.map((column, at) => (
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
          {at < COLUMNS.length - 1 && (
            <div class="column-edge" onPointerDown={(event) => startResize(event, at)} />
          )}
        </div>
      ))}
    </div>
  );
}
