import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import type { StackRecord } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { plural } from '../../trace/text/format.ts';
import { siteName } from '../../trace/text/labels.ts';
import { SiteLink } from '../widgets/site-link.tsx';
import { foldFrames } from './fold-frames.ts';

/** With `limit`, only that many lines show until the user asks for the rest. */
export function StackList({
  state,
  stack,
  limit = Infinity,
}: {
  state: PanelState;
  stack: StackRecord;
  limit?: number;
}) {
  useRevision(state);
  const [unfolded, setUnfolded] = useState<readonly number[]>([]);
  const [whole, setWhole] = useState(false);
  const runs = foldFrames(stack.sites);
  if (runs.length === 0) return <p class="muted">No stack was captured.</p>;
  return (
    <ol class="stack">
      {runs.slice(0, whole ? Infinity : limit).map(({ at, library, sites }) => {
        const open = unfolded.includes(at);
        const toggle = () => setUnfolded(open ? unfolded.filter((each) => each !== at) : [...unfolded, at]);
        return (
          <Fragment key={at}>
            {library && (
              <li>
                <button type="button" class="fold" aria-expanded={open} onClick={toggle}>
                  {plural(sites.length, 'library frame')}
                </button>
              </li>
            )}
            {(open || !library) &&
              sites.map((site, index) => (
                <li key={index} class={library ? 'details-line library-frame' : 'details-line'}>
                  <span class="clip" title={siteName(site)}>
                    {siteName(site)}
                  </span>{' '}
                  <SiteLink state={state} site={site} />
                </li>
              ))}
          </Fragment>
        );
      })}
      {runs.length > limit && (
        <li>
          <button type="button" class="fold" aria-expanded={whole} onClick={() => setWhole(!whole)}>
            {whole ? 'Fewer frames' : 'More frames'}
          </button>
        </li>
      )}
    </ol>
  );
}
