import { SourceExcerpt } from '../details/source-excerpt.tsx';
import type { PanelState } from '../state/panel-state.ts';

/** The lines of a site that could not be opened, for as long as the notice of that is shown. */
export function UnopenedSource({ state }: { state: PanelState }) {
  const unopened = state.unopened.value;
  if (!unopened || unopened.notice !== state.notice.value) return null;
  const { excerpt, file, line } = unopened.site;
  if (!excerpt) return null;
  return (
    <div class="unopened-source">
      <SourceExcerpt excerpt={excerpt} file={file} line={line} />
    </div>
  );
}
