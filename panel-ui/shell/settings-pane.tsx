import type { Signal } from '@preact/signals';
import { useState } from 'preact/hooks';
import { formatCount } from '../../trace/text/format.ts';
import { setMuted } from '../state/event-actions.ts';
import type { PanelState } from '../state/panel-state.ts';
import { MAX_CAPACITY, MIN_CAPACITY } from '../state/settings.ts';
import { IconButton } from '../widgets/icon.tsx';
import { THIN_HINT } from './tracing-cost.tsx';

function Check({ setting, label, title }: { setting: Signal<boolean>; label: string; title: string }) {
  return (
    <label class="check" title={title}>
      <input
        type="checkbox"
        checked={setting.value}
        onChange={(event) => (setting.value = event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** In the toolbar, or in the settings where the library switch leaves no room for it: toolbar.css shows one. */
export function PreserveLog({ state }: { state: PanelState }) {
  if (!state.live || state.host.program) return null;
  return (
    <div class="preserve-log">
      <Check
        setting={state.settings.preserveLog}
        label="Preserve log"
        title="Keep the trace when the page reloads or navigates"
      />
    </div>
  );
}

/** Opens under the toolbar, as the Network panel's does. */
export function SettingsPane({ state }: { state: PanelState }) {
  const { capacity, foldBursts, thin } = state.settings;
  const [refused, setRefused] = useState(false);
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }) => {
    setRefused(!input.validity.valid);
    if (input.validity.valid) capacity.value = input.valueAsNumber;
    state.refresh();
  };
  const { recording, program } = state.host;
  // A program thins unless it says otherwise itself, and the switch can only turn thinning on.
  const canThin = program
    ? state.live && (thin.value || state.live.store.contexts.some((context) => !context.thin))
    : recording;
  return (
    <div class="settings-pane" role="group" aria-label="Settings">
      {state.library.applies.value && <PreserveLog state={state} />}
      <Check
        setting={foldBursts}
        label="Fold bursts"
        title="Show a burst of publishes of one event as one row"
      />
      {canThin && <Check setting={thin} label="Thin hot events" title={THIN_HINT} />}
      {recording && (
        <label class="check" title="The oldest are dropped beyond this. Each takes about 1 kB.">
          Publishes to keep
          <input
            type="number"
            required
            min={MIN_CAPACITY}
            max={MAX_CAPACITY}
            defaultValue={capacity.value}
            aria-invalid={refused}
            onChange={onChange}
          />
        </label>
      )}
      {refused && (
        <span class="status-loss" role="alert">
          Give a whole number from {formatCount(MIN_CAPACITY)} to {formatCount(MAX_CAPACITY)}.
        </span>
      )}
    </div>
  );
}

/** Always in sight, since a muted event that was forgotten looks like one that is never published. */
export function MutedEvents({ state }: { state: PanelState }) {
  const muted = state.settings.muted.value;
  if (!state.live || muted.length === 0) return null;
  const events = [...state.source.value.subscriptions].map(({ event }) => event);
  // A minified class is muted by the name that it has in the page.
  const nameOf = (runtimeName: string) =>
    events.find((event) => event.runtimeName === runtimeName)?.name ?? runtimeName;
  return (
    <div class="muted-events" role="group" aria-label="Muted events">
      <span class="muted">Not captured:</span>
      {muted.map((name) => (
        <span key={name} class="chip">
          <span class="clip">{nameOf(name)}</span>
          <IconButton
            icon="close"
            label={`Unmute ${nameOf(name)}`}
            onClick={() => setMuted(state, name, false)}
          />
        </span>
      ))}
    </div>
  );
}
