import { formatCount, plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';

export function LibraryCheck({ state }: { state: PanelState }) {
  useRevision(state);
  const { library } = state;
  if (!library.applies.value) return null;
  const { libraryPublishes, librarySubscriptions } = state.traffic.value;
  const shows = library.shows.value;
  const publishes = plural(libraryPublishes, 'publish', 'publishes');
  const subscriptions = plural(librarySubscriptions, 'subscription');
  return (
    <label
      class="check library-check"
      title={`What libraries keep to themselves: ${publishes} and ${subscriptions}. What fails or leads to the app's code is always shown.`}
    >
      <input
        type="checkbox"
        checked={shows}
        onChange={(event) => state.chooseLibraries(event.currentTarget.checked)}
      />
      <span>
        Library <span class="library-check-more">internals</span>
      </span>{' '}
      {libraryPublishes + librarySubscriptions > 0 && (
        <span class="muted clip">
          {libraryPublishes > 0 ? formatCount(libraryPublishes) : subscriptions} {shows ? 'shown' : 'hidden'}
        </span>
      )}
    </label>
  );
}

/** The way out of a view that lacks something only because the switch hides it. */
export function ShowLibraryButton({ state, look }: { state: PanelState; look: 'button' | 'link' }) {
  return (
    <button type="button" class={look} onClick={() => state.chooseLibraries(true)}>
      Show library internals
    </button>
  );
}
