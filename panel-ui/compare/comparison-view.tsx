import { batch } from '@preact/signals';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { compareTraces } from '../../trace/compare/compare-traces.ts';
import { omissionsOf, sectionsOf, verdictText, warningsOf } from '../../trace/compare/comparison-words.ts';
import type { SideName } from '../../trace/compare/comparison.ts';
import { plural } from '../../trace/text/format.ts';
import { FileButton } from '../import/file-button.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';
import { ChangeSection } from './change-section.tsx';

/** What `pubscope diff` prints, in place of the panel's views. */
export function ComparisonView({ state }: { state: PanelState }) {
  const { files } = state;
  const pair = files.pair.value!;
  const library = files.comparesLibrary.value;
  const comparison = useMemo(() => compareTraces(pair.a.store, pair.b.store, { library }), [pair, library]);
  const verdict = useRef<HTMLHeadingElement>(null);
  // The toolbar that had the focus is hidden.
  useEffect(() => verdict.current!.focus(), []);

  const show = (side: SideName, filter = ''): void =>
    batch(() => {
      files.showAlone(side);
      state.widen();
      state.filterText.value = filter;
      state.tab.value = 'timeline';
      if (library) state.library.show(true);
    });
  const file = (side: SideName) => (
    <span class="compared-file">
      <span class="side-mark">{side.toUpperCase()}</span>
      <button
        type="button"
        class="link clip"
        title={`Open ${pair[side].name} alone`}
        onClick={() => show(side)}
      >
        {pair[side].name}
      </button>
      <span class="muted">{plural(comparison[side].publishes, 'publish', 'publishes')}</span>
    </span>
  );

  return (
    // The panel's shortcuts are for its hidden views, and Ctrl+F is more use as the browser's.
    <section class="comparison" aria-label="Comparison" onKeyDown={(event) => event.stopPropagation()}>
      <div class="comparison-bar">
        {file('a')}
        <button
          type="button"
          class="tool"
          aria-label="Swap A and B"
          title="Swap A and B"
          onClick={() => files.swap()}
        >
          <Icon name="compare" />
        </button>
        {file('b')}
        <span class="spacer" />
        <label title="Also compare what Node and libraries keep to themselves">
          <input
            type="checkbox"
            checked={library}
            onChange={() => (files.comparesLibrary.value = !library)}
          />
          Library traffic
        </label>
        <FileButton
          icon="upload"
          label="Replace B"
          title="Compare A with another file, or drop one here"
          onFile={(chosen) => void files.compare(chosen)}
        />
      </div>
      <div class="comparison-body">
        <h2 ref={verdict} class="verdict" data-flow={comparison.flow} tabIndex={-1} aria-live="polite">
          {verdictText(comparison)}
        </h2>
        {warningsOf(comparison).map((text) => (
          <p key={text} class="comparison-warning">
            <Icon name="warning" />
            {text}
          </p>
        ))}
        {sectionsOf(comparison).map((section) => (
          <ChangeSection key={section.title} {...section} show={show} />
        ))}
        <div class="comparison-notes muted">
          {omissionsOf(comparison).map((text) => (
            <p key={text}>{text}</p>
          ))}
        </div>
      </div>
    </section>
  );
}
