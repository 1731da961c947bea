import { useId, useRef } from 'preact/hooks';
import { parseFilter } from '../../trace/filter/parse-filter.ts';
import type { PanelState } from '../state/panel-state.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';
import { openMenu } from '../widgets/menu.tsx';

/** What each is for, what it puts in the box, and how far before its end the cursor goes. */
const TERMS: [meaning: string, text: string, back?: number][] = [
  ['event name', 'event:'],
  ['publisher or its file', 'from:'],
  ['subscriber or its file', 'to:'],
  ['publisher or subscriber', 'in:'],
  ['text in the payload', 'payload:'],
  ['emitter', 'bus:'],
  ['where it ran', 'context:'],
  ['total time', 'slower:5ms'],
  ['a subscriber failed', 'is:error'],
  ['regular expression', '//', 1],
  ['leave out what follows', '-'],
];

export function FilterBox({ state }: { state: PanelState }) {
  const { filterText } = state;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const { error } = parseFilter(filterText.value);
  const type = (text: string, back = 0) => {
    const element = input.current!;
    element.value = filterText.value = text;
    element.focus();
    element.setSelectionRange(text.length - back, text.length - back);
  };
  const showTerms = (event: Event) =>
    openMenu(
      state.menu,
      event,
      'Filter terms',
      TERMS.map(([hint, text, back]) => ({
        label: text === '//' ? '/…/' : text,
        hint,
        run: () => type(`${filterText.value.trim()} ${text}`.trim(), back),
      })),
      input.current!.parentElement!,
    );
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'ArrowDown') showTerms(event);
    if (event.key !== 'Escape' || !filterText.value) return;
    // DevTools opens its drawer on an Escape that reaches the document.
    event.stopPropagation();
    type('');
  };
  return (
    <div class="filter-box">
      <button
        type="button"
        class="tool"
        aria-label="Filter terms"
        title="Filter terms"
        aria-haspopup="menu"
        onClick={showTerms}
      >
        <Icon name={error ? 'error' : 'filter'} />
      </button>
      <input
        ref={input}
        type="text"
        aria-label="Filter"
        aria-invalid={!!error}
        aria-describedby={error && id}
        placeholder="Filter, e.g. cart -tick slower:5ms"
        spellcheck={false}
        autocomplete="off"
        value={filterText.value}
        onInput={(event) => (filterText.value = event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {filterText.value && <IconButton icon="close" label="Empty the filter" onClick={() => type('')} />}
      {error && (
        <p id={id} class="filter-error" role="alert">
          {error}
        </p>
      )}
    </div>
  );
}
