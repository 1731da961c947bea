import type { ProgramEnd } from '../../trace/wire/live-messages.ts';
import type { Program, ProgramStatus } from './program.ts';

const endText = ({ code, signal }: ProgramEnd): string =>
  signal === null ? `exited with code ${code}` : `was ended by ${signal}`;

function statusText(status: ProgramStatus): [text: string, hint?: string] {
  switch (status.kind) {
    case 'connecting':
      return ['is being connected to…'];
    case 'running':
      return ['is running'];
    case 'reconnecting':
      return ['is out of reach', 'Trying again. The end of the trace may be missing.'];
    case 'ended':
      return [endText(status.end), 'Export the trace to keep it: it is gone once this tab is closed.'];
  }
}

function moodOf(status: ProgramStatus): 'live' | 'quiet' | 'bad' {
  if (status.kind === 'running') return 'live';
  if (status.kind === 'reconnecting') return 'bad';
  return status.kind === 'ended' && status.end.code !== 0 && status.end.signal !== 'SIGINT' ? 'bad' : 'quiet';
}

/** Says which program this is, and whether it has ended and how. */
export function ProgramBar({ program }: { program: Program }) {
  const status = program.status.value;
  const command = program.command.value;
  const [text, hint] = statusText(status);
  return (
    <div class="program-bar" role="group" aria-label="Program" aria-live="polite" data-mood={moodOf(status)}>
      <span class="program-state">
        {command === undefined ? (
          <span>The program</span>
        ) : (
          <code class="clip" title={command}>
            {command}
          </code>
        )}{' '}
        <span>{text}</span>
      </span>{' '}
      {hint && <span class="muted">{hint}</span>}
    </div>
  );
}
