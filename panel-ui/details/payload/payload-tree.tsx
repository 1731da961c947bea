import { useId, useMemo, useRef, useState } from 'preact/hooks';
import type { PanelState } from '../../state/panel-state.ts';
import { openMenu } from '../../widgets/menu.tsx';
import { copyText } from '../../widgets/copy-text.ts';
import { parsePayload } from './parse-payload.ts';
import { payloadRows, type PayloadRow } from './payload-rows.ts';
import { ValueParts } from './value-parts.tsx';
import { valueText } from './value-text.ts';

const PAGE = 300;

export function PayloadTree({ state, json }: { state: PanelState; json: string }) {
  // The same element is not rendered again, however often live traffic redraws the details around it.
  return useMemo(() => {
    const parsed = parsePayload(json);
    if (parsed) return <Tree state={state} root={parsed.value} />;
    return <p class="muted payload">Not valid JSON: {json.slice(0, 500)}</p>;
  }, [state, json]);
}

function Tree({ state, root }: { state: PanelState; root: unknown }) {
  const id = useId();
  const tree = useRef<HTMLDivElement>(null);
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const [limit, setLimit] = useState(PAGE);
  const [activePath, setActivePath] = useState('0');
  const found = useMemo(() => payloadRows(root, toggled, limit + 1), [root, toggled, limit]);
  const rows = found.slice(0, limit);
  const active = Math.max(
    0,
    rows.findIndex(({ path }) => path === activePath),
  );

  const toggle = ({ path, expanded }: PayloadRow) => {
    if (expanded !== undefined) setToggled(new Map(toggled).set(path, !expanded));
  };
  const moveTo = (at: number) => {
    if (!rows[at]) return;
    setActivePath(rows[at].path);
    tree.current!.children[at]!.scrollIntoView({ block: 'nearest' });
  };
  const copy = async (text: () => string) => {
    try {
      state.notice.value = (await copyText(text()))
        ? null
        : 'Could not copy: the browser refused the clipboard.';
    } catch {
      state.notice.value = 'Could not copy: the value is nested too deeply.';
    }
  };
  const showMenu = (event: Event, at: number) => {
    const { path, value, accessor } = rows[at]!;
    setActivePath(path);
    const items = [
      { label: 'Copy value', run: () => void copy(() => valueText(value)) },
      { label: 'Copy path', hint: accessor, run: () => void copy(() => accessor) },
    ];
    openMenu(state.menu, event, 'Payload value', items, tree.current!.children[at]);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[active]!;
    if (event.key === 'c' && (event.ctrlKey || event.metaKey) && !getSelection()?.toString()) {
      event.preventDefault();
      void copy(() => valueText(row.value));
    }
    const parent = () => rows.findLastIndex(({ level }, at) => at < active && level < row.level);
    const action = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      ArrowRight: () => (row.expanded ? moveTo(active + 1) : toggle(row)),
      ArrowLeft: () => (row.expanded ? toggle(row) : moveTo(parent())),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      // A Mac has no key for the context menu.
      Enter: () => showMenu(event, active),
      ' ': () => toggle(row),
    }[event.key];
    if (action) event.preventDefault();
    action?.();
  };

  return (
    <>
      <div
        ref={tree}
        class="payload"
        role="tree"
        aria-label="Payload values"
        aria-activedescendant={`${id}-${active}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onContextMenu={(event) => showMenu(event, active)}
      >
        {rows.map((row, at) => (
          <div
            key={row.path}
            id={`${id}-${at}`}
            role="treeitem"
            aria-level={row.level}
            aria-expanded={row.expanded}
            aria-selected={at === active}
            style={{ paddingLeft: `${row.level * 12 + 4}px` }}
            onContextMenu={(event) => showMenu(event, at)}
            onClick={() => {
              setActivePath(row.path);
              toggle(row);
            }}
          >
            {row.key !== null && (
              <>
                <span class="token-key">{row.key || '""'}</span>:{' '}
              </>
            )}
            <ValueParts parts={row.parts} />
          </div>
        ))}
      </div>
      {found.length > limit && (
        <button type="button" class="link" onClick={() => setLimit(limit * 4)}>
          Show more
        </button>
      )}
    </>
  );
}
