import { useSignal } from '@preact/signals';
import type { PanelState } from '../state/panel-state.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';
import type { SiteTracing } from './site-tracing.ts';

const WHAT = 'CustomEvents, postMessage and BroadcastChannel';

/** While a site is traced its bar stays in sight, since the tracing outlasts DevTools. */
const showsBar = (state: PanelState, site: SiteTracing): boolean =>
  state.siteBarOpen.value || site.status.value.kind === 'on';

/** In the empty panel, unless the bar has the same controls. */
export function SiteOffer({ state }: { state: PanelState }) {
  const { site } = state.host;
  if (!site || showsBar(state, site)) return null;
  const status = site.status.value;
  return (
    <div class="site-offer" role="group" aria-label="Trace without a code change">
      <h3>Or trace it with no code change</h3>
      <SiteControls site={site} />
      {status.kind === 'off' && (
        <p class="muted">
          The button {site.describeSwitch(status.origin)}, reloads, and traces its {WHAT}. The field needs
          neither access nor a reload.
        </p>
      )}
    </div>
  );
}

export function SiteBar({ state }: { state: PanelState }) {
  const { site } = state.host;
  if (!site || !state.live || !showsBar(state, site)) return null;
  return (
    <div class="site-bar" role="group" aria-label="Trace without a code change">
      <SiteControls site={site} />
    </div>
  );
}

/** For the toolbar. */
export function SiteBarButton({ state }: { state: PanelState }) {
  const { site } = state.host;
  if (!site || !state.live || site.status.value.kind === 'on') return null;
  const { siteBarOpen } = state;
  return (
    <button
      type="button"
      class="tool site-bar-button"
      aria-label="Add to the trace"
      title="Add to the trace: this site's events, or a bus in the page"
      aria-expanded={siteBarOpen.value}
      onClick={() => (siteBarOpen.value = !siteBarOpen.value)}
    >
      <Icon name="add" />
    </button>
  );
}

function SiteControls({ site }: { site: SiteTracing }) {
  const outcome = site.outcome.value;
  return (
    <>
      <div class="site-controls">
        <SiteSwitch site={site} />
        <BusField site={site} />
        {site.remembered.value.map((expression) => (
          <span key={expression} class="chip" title={`Traced again after a reload: ${expression}`}>
            <span class="clip">{expression}</span>
            <IconButton icon="close" label={`Forget ${expression}`} onClick={() => site.forget(expression)} />
          </span>
        ))}
      </div>
      <div aria-live="polite">
        {outcome && (
          <p class={outcome.failed ? 'site-outcome is-failed' : 'site-outcome'}>
            {outcome.failed && <Icon name="error" />}
            <span>{outcome.text}</span>
            <IconButton icon="close" label="Dismiss" onClick={() => site.dismissOutcome()} />
          </p>
        )}
      </div>
    </>
  );
}

function SiteSwitch({ site }: { site: SiteTracing }) {
  const status = site.status.value;
  switch (status.kind) {
    case 'unknown':
      return null;
    case 'unavailable':
      return <p class="site-unavailable muted">{status.reason}</p>;
    case 'off':
      return (
        <button
          type="button"
          class="button site-start"
          title={`This ${site.describeSwitch(status.origin)}, reloads, and traces its ${WHAT}`}
          onClick={() => void site.switchOn(status.origin)}
        >
          Trace this site
        </button>
      );
    case 'on':
      return (
        <div class="site-on">
          <span class="clip" title={`${WHAT} of ${status.origin}, in every tab`}>
            Tracing {status.origin}
          </span>
          <button type="button" class="button" onClick={() => void site.switchOff(status.origin)}>
            Switch off and reload
          </button>
        </div>
      );
  }
}

function BusField({ site }: { site: SiteTracing }) {
  const text = useSignal('');
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    void site.traceBus(text.value.trim());
  };
  return (
    <form class="bus-field" onSubmit={onSubmit}>
      <input
        type="text"
        aria-label="Expression for a bus"
        placeholder="A bus, such as app.bus"
        spellcheck={false}
        autocomplete="off"
        value={text.value}
        onInput={(event) => (text.value = event.currentTarget.value)}
      />
      <button type="submit" class="button">
        Trace bus
      </button>
    </form>
  );
}
