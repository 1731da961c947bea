import { useId, useMemo, useRef, useState } from 'preact/hooks';
import { Icon } from '../../widgets/icon.tsx';
import { payloadRows, type PayloadRow } from './payload-rows.ts';

const PAGE = 300;

function parse(json: string): { value: unknown } | undefined {
  try {
    return { value: JSON.parse(json) };
  } catch {
    return undefined;
  }
}

export function PayloadTree({ json }: { json: string }) {
  // The same element is not rendered again, however often live traffic redraws the details around it.
  return useMemo(() => {
    const parsed = parse(json);
    if (parsed) return <Tree root={parsed.value} />;
    return <p class="muted payload">Not valid JSON: {json.slice(0, 500)}</p>;
  }, [json]);
}

function Tree({ root }: { root: unknown }) {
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
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[active]!;
    const parent = () => rows.findLastIndex(({ level }, at) => at < active && level < row.level);
    const action = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      ArrowRight: () => (row.expanded ? moveTo(active + 1) : toggle(row)),
      ArrowLeft: () => (row.expanded ? toggle(row) : moveTo(parent())),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      Enter: () => toggle(row),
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
            {row.parts.map(({ text, tone }, index) => (
              <span key={index} class={`token-${tone}`}>
                {tone === 'redacted' && <Icon name="lock" />}
                {text}
              </span>
            ))}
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
