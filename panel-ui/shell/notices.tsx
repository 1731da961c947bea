import { useState } from 'preact/hooks';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { formatCount } from '../../trace/text/format.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';

/** More would crowd out the views. The next shows when one is dismissed. */
const MAX_ADVICE = 2;

/** What the user must not miss, above the views. */
export function Notices({ state }: { state: PanelState }) {
  useRevision(state);
  const { live, notice, source } = state;
  const refusals = state.files.shown.value ? undefined : state.host.recording?.refusals;
  const [dismissed, setDismissed] = useState<readonly string[]>([]);
  const advice = [...new Set(source.value.contexts.flatMap((context) => context.advice ?? []))].filter(
    (text) => !dismissed.includes(text),
  );
  return (
    <div class="notices" role="alert">
      {live?.status === 'orphaned' && (
        <p>
          <Icon name="warning" />
          <span>The extension was reloaded. Close and reopen DevTools, then reload the page.</span>
        </p>
      )}
      {refusals?.map(({ message, count }) => (
        <p key={message}>
          <Icon name="warning" />
          <span>
            {message}
            {count > 1 && ` (${formatCount(count)} times)`}
          </span>
        </p>
      ))}
      {advice.slice(0, MAX_ADVICE).map((text) => (
        <p key={text}>
          <Icon name="warning" />
          <span>{text}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => setDismissed([...dismissed, text])} />
        </p>
      ))}
      {notice.value && (
        <p>
          <Icon name="warning" />
          <span>{notice.value}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => (notice.value = null)} />
        </p>
      )}
    </div>
  );
}
