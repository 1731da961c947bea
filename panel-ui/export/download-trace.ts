import { traceText } from '../../trace/file/write-trace.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import type { PanelState } from '../state/panel-state.ts';
import { download } from './download.ts';
import { traceFileName } from './trace-file-name.ts';

export async function downloadTrace(state: PanelState): Promise<void> {
  const source = state.source.value;
  await state.live?.store.settled();
  download(
    new Blob(traceText(toTrace(source)), { type: 'application/json' }),
    traceFileName(source.contexts.find(({ kind }) => kind === 'page')?.url, new Date()),
  );
}
