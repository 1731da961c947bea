import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { formatCount } from '../../trace/text/format.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';

/** What the user must not miss, above the views. */
export function Notices({ state }: { state: PanelState }) {
  useRevision(state);
  const { live, notice } = state;
  return (
    <div class="notices" role="alert">
      {live?.status === 'orphaned' && (
        <p>
          <Icon name="warning" />
          <span>The extension was reloaded. Close and reopen DevTools, then reload the page.</span>
        </p>
      )}
      {live?.refusals.map(({ message, count }) => (
        <p key={message}>
          <Icon name="warning" />
          <span>
            {message}
            {count > 1 && ` (${formatCount(count)} times)`}
          </span>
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
