import { messageOf } from '../../trace/source/failure.ts';
import { NO_MAP } from '../../trace/source/resolution.ts';
import type { SiteRecord } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { fullPosition, shortPosition } from '../../trace/text/labels.ts';

export const canOpenSite = (state: PanelState, site: SiteRecord): boolean =>
  !!state.host.openSite && site.file !== '' && site.line > 0 && (state.host.hasSite?.(site) ?? true);

export async function openSite(state: PanelState, site: SiteRecord): Promise<void> {
  const failure = await state.host
    .openSite?.(site)
    .then((opened) => (opened ? undefined : 'the page has no such source now'), messageOf);
  const notice = failure === undefined ? null : `Could not open ${fullPosition(site)}: ${failure}.`;
  state.notice.value = notice;
  state.unopened.value = notice === null ? undefined : { site, notice };
}

/** Undefined for a site that is mapped, is still being mapped, or has no position to map. */
export const unmappedReason = ({ resolving, mapped, line, reason }: SiteRecord): string | undefined =>
  resolving || mapped || line === 0 ? undefined : (reason ?? 'No source map gave an original position.');

/** A position in a script that was not minified is still of use, so it is marked more quietly. */
export const isReadableScript = ({ excerpt, reason }: SiteRecord): boolean => !!excerpt && reason === NO_MAP;

interface SiteLinkProps {
  readonly state: PanelState;
  readonly site: SiteRecord | null;
  readonly tabIndex?: number;
}

/** A site's position, which opens it in the host's editor where there is one. */
export function SiteLink({ state, site, tabIndex }: SiteLinkProps) {
  useRevision(state);
  if (!site) return null;
  const reason = unmappedReason(site);
  const title = reason ? `${fullPosition(site)}\nUnmapped: ${reason}` : fullPosition(site);
  const open = (event: Event) => {
    event.stopPropagation();
    void openSite(state, site);
  };
  return (
    <span class="site">
      {canOpenSite(state, site) ? (
        <button type="button" class="link" title={title} tabIndex={tabIndex} onClick={open}>
          {shortPosition(site)}
        </button>
      ) : (
        <span class="muted" title={title}>
          {shortPosition(site)}
        </span>
      )}
      {site.resolving && <span class="badge">mapping…</span>}
      {reason &&
        (isReadableScript(site) ? (
          <span class="unmapped-mark" role="img" aria-label="unmapped" title={`Unmapped: ${reason}`} />
        ) : (
          <span class="badge" title={reason}>
            unmapped
          </span>
        ))}
    </span>
  );
}
