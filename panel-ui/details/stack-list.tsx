import { Fragment } from 'preact';
import { useState } from 'preact/hooks';
import type { SiteRecord, StackRecord } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { plural } from '../../trace/text/format.ts';
import { siteName } from '../../trace/text/labels.ts';
import { SiteLink } from '../widgets/site-link.tsx';
import { foldFrames } from './fold-frames.ts';
import { SourceExcerpt } from './source-excerpt.tsx';

/** With `limit`, only that many lines show until the user asks for the rest. `withExcerpt` starts with the app's own frame open. */
export function StackList({
  state,
  stack,
  limit = Infinity,
  withExcerpt = false,
}: {
  state: PanelState;
  stack: StackRecord;
  limit?: number;
  withExcerpt?: boolean;
}) {
  useRevision(state);
  const [unfolded, setUnfolded] = useState<readonly number[]>([]);
  const [whole, setWhole] = useState(false);
  const groups = foldFrames(stack.sites);
  if (groups.length === 0) {
    return (
      <p class="muted">
        No stack was captured. There is none for the browser's own events, or with stackDepth set to 0.
      </p>
    );
  }
  return (
    <ol class="stack">
      {groups.slice(0, whole ? Infinity : limit).map(({ at, library, sites }) => {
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
                <Frame
                  key={index}
                  state={state}
                  site={site}
                  startsOpen={withExcerpt && at + index === stack.sites.indexOf(stack.site!)}
                />
              ))}
          </Fragment>
        );
      })}
      {groups.length > limit && (
        <li>
          <button type="button" class="fold" aria-expanded={whole} onClick={() => setWhole(!whole)}>
            {whole ? 'Fewer frames' : 'More frames'}
          </button>
        </li>
      )}
    </ol>
  );
}

function Frame({ state, site, startsOpen }: { state: PanelState; site: SiteRecord; startsOpen: boolean }) {
  useRevision(state);
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? startsOpen;
  const { excerpt, file, line, library } = site;
  const name = siteName(site);
  return (
    <li class={library ? 'library-frame' : undefined}>
      <div class="details-line">
        {excerpt ? (
          <button
            type="button"
            class="clip fold frame-name"
            title={name}
            aria-expanded={open}
            onClick={() => setChosen(!open)}
          >
            {name}
          </button>
        ) : (
          <span class="clip" title={name}>
            {name}
          </span>
        )}{' '}
        <SiteLink state={state} site={site} />
      </div>
      {excerpt && open && <SourceExcerpt excerpt={excerpt} file={file} line={line} />}
    </li>
  );
}
