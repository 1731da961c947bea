import type { SiteRecord } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { fullPosition, shortPosition } from '../../trace/text/labels.ts';

/** A site's position, which opens it in the host's editor where there is one. */
export function SiteLink({ state, site }: { state: PanelState; site: SiteRecord | null }) {
  useRevision(state);
  if (!site) return null;
  const { openSite } = state.host;
  const open = async (event: Event) => {
    event.stopPropagation();
    const opened = await openSite?.(site).catch(() => false);
    state.notice.value = opened
      ? null
      : `Could not open ${fullPosition(site)}: the page has no such source now.`;
  };
  return (
    <span class="site">
      {openSite && site.line > 0 ? (
        <button type="button" class="link" title={fullPosition(site)} onClick={(event) => void open(event)}>
          {shortPosition(site)}
        </button>
      ) : (
        <span class="muted" title={fullPosition(site)}>
          {shortPosition(site)}
        </span>
      )}
      {site.resolving && <span class="badge">mapping…</span>}
      {!site.resolving && !site.mapped && site.line > 0 && (
        <span class="badge" title={site.reason ?? 'No source map gave an original position.'}>
          unmapped
        </span>
      )}
    </span>
  );
}
