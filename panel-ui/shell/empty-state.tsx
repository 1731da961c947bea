import type { ComponentChildren } from 'preact';
import { SiteOffer } from '../site/site-controls.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { publishCount } from '../../trace/store/thinned-runs.ts';
import { plural } from '../../trace/text/format.ts';
import { type EmptyReason, emptyReason } from './empty-reason.ts';
import { ShowLibraryButton } from './library-check.tsx';

/** Those where tracing more of the page would help. */
const UNTRACED: readonly EmptyReason[] = ['waiting', 'disconnected', 'quiet'];

/** Stands in for a view that has no publish to show, and says why. */
export function EmptyState({ state }: { state: PanelState }) {
  useRevision(state);
  const reason = emptyReason(state.source.value, state.live);
  const [title, text, action] = explainProgram(state, reason) ?? explain(state, reason);
  return (
    <div class="empty-state">
      <div>
        <h2>{title}</h2>
        <p class="muted">{text}</p>
        {action}
      </div>
      {UNTRACED.includes(reason) && <SiteOffer state={state} />}
    </div>
  );
}

type Explanation = [title: string, text: string, action?: ComponentChildren];

function explainFiltered(state: PanelState): Explanation {
  const source = state.source.value;
  const question = state.question.value;
  const inLibraries = !question || (!!state.library.filter.value && source.publishes.some(question.publish));
  if (inLibraries) {
    return [
      question ? 'Only library internals match' : 'Only library internals so far',
      "They are hidden, since none of them reaches the app's code.",
      <ShowLibraryButton state={state} look="button" />,
    ];
  }
  return [
    'No publish matches the filter',
    `It hides ${plural(publishCount(source), 'publish', 'publishes')}.`,
    <button type="button" class="button" onClick={() => state.widen()}>
      Remove filter
    </button>,
  ];
}

/** Undefined where a program needs no other words than a page. */
function explainProgram({ host, files }: PanelState, reason: EmptyReason): Explanation | undefined {
  if (!host.program || files.shown.value || reason === 'filtered' || reason === 'paused') return undefined;
  const hasEnded = host.program.status.value.kind === 'ended';
  if (reason === 'disabled')
    return ['Tracing is disabled', 'The program has turned it off with configure().'];
  if (host.recording?.store.contexts.length === 0) {
    return hasEnded
      ? ['No Node process was traced', 'The command started none, or started it without NODE_OPTIONS.']
      : ['Waiting for the program', 'Its events appear here once a Node process has started.'];
  }
  return [
    hasEnded ? 'Nothing was recorded' : 'Nothing was published yet',
    "Node's emitters and the libraries that Pubscope knows are traced. For any other bus, call traceEmitter(bus).",
  ];
}

function explain(state: PanelState, reason: EmptyReason): Explanation {
  const isSiteTraced = state.host.site?.status.value.kind === 'on';
  switch (reason) {
    case 'filtered':
      return explainFiltered(state);
    case 'file':
      if (state.files.shown.value) return ['No publishes', 'This trace is empty.'];
      return state.files.opening.value
        ? ['Opening the trace…', '']
        : ['No trace is open', 'Drop a trace file here, or choose Import trace.'];
    case 'orphaned':
      return ['Not recording', 'This panel belongs to an earlier copy of the extension.'];
    case 'unreachable':
      return [
        'Reload the page to connect',
        `It uses Pubscope, but was opened before the extension was installed or reloaded. If a reload does not help, give the extension access to this site, or to file URLs, in ${state.host.settingsPage}.`,
      ];
    case 'paused':
      return [
        'Recording is paused',
        'Publishes are counted but not kept.',
        <button type="button" class="button" onClick={() => state.setPaused(false)}>
          Resume recording
        </button>,
      ];
    case 'disconnected':
      return ['The traced page went away', 'Recording resumes when a page with Pubscope loads.', <SetUp />];
    case 'disabled':
      return [
        'Tracing is disabled',
        'The page has turned it off. To turn it on:',
        <pre>
          configure({'{'} enabled: <span class="token-number">true</span> {'}'});
        </pre>,
      ];
    case 'waiting':
      if (isSiteTraced)
        return ['Reload the page to trace it', 'It was loaded before this site was switched on.'];
      return [
        'Pubscope was not found in this page',
        'Add its plugin to your bundler, or change the base class of an event. Then reload.',
        <SetUp />,
      ];
    case 'quiet':
      if (isSiteTraced) {
        return [
          'This site is traced, but nothing was published yet',
          'Use the app. If its events go through a bus of its own, give an expression for that bus above.',
        ];
      }
      return [
        'Connected, but nothing was published yet',
        "Use the app. A bundler's plugin traces the emitters that it knows. Without one, trace each event's class:",
        <SetUp />,
      ];
  }
}

function SetUp() {
  const keyword = (word: string) => <span class="token-key">{word}</span>;
  return (
    <>
      <pre>
        {keyword('import')} {'{ TracedEvent }'} {keyword('from')} <span class="token-string">'pubscope'</span>
        ;{'\n'}
        {keyword('class')} FundAddedEvent {keyword('extends')} TracedEvent {'{}'}
      </pre>
      <p class="muted">
        For any other emitter, use <code>traced(Base)</code> or <code>traceEmitter(emitter)</code>.
      </p>
    </>
  );
}
