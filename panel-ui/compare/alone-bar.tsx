import { useEffect, useRef } from 'preact/hooks';
import type { TraceFiles } from '../import/trace-files.ts';

/** Above one of two compared traces, while it is on show alone. */
export function AloneBar({ files }: { files: TraceFiles }) {
  const back = useRef<HTMLButtonElement>(null);
  // The button that led here is gone, and the focus with it.
  useEffect(() => back.current!.focus(), []);
  const shown = files.shown.value!;
  const [side, other] = shown === files.pair.value!.a ? (['a', 'b'] as const) : (['b', 'a'] as const);
  return (
    <div class="file-bar" role="group" aria-label="Compared trace">
      <strong class="clip">
        {side.toUpperCase()}: {shown.name}
      </strong>
      {shown.store.note && (
        <p class="file-note" role="note" tabIndex={0}>
          {shown.store.note}
        </p>
      )}
      <span class="compared-links">
        <button type="button" class="link" onClick={() => files.showAlone(other)}>
          Show {other.toUpperCase()}
        </button>
        <button ref={back} type="button" class="link" onClick={() => (files.comparing.value = true)}>
          Back to the comparison
        </button>
      </span>
    </div>
  );
}
