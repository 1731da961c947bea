import { BATCH_EVENT, COMMAND_EVENT } from '../../trace/wire/protocol.ts';

const reader = 'bench';

const command = (fields) =>
  document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(fields) }));

/**
 * Reads a page as the content script does. Returns a function that has all deferred work done at once, and returns
 * the last batch.
 */
export function attachReader(onBatch) {
  const unacknowledged = [];
  let last;
  document.addEventListener(BATCH_EVENT + reader, ({ detail: batch }) => {
    const [, source, seq] = /"source":"(\w+)","seq":(\d+)/.exec(batch.slice(0, 100));
    if (+seq > 0) unacknowledged.push({ reader, type: 'ack', source, seq: +seq });
    last = batch;
    onBatch?.(batch);
  });
  command({ reader, type: 'start', cursors: {}, muted: [] });
  return () => {
    command({ reader, type: 'flush' });
    // Only now: a real reader's answer never arrives while the library is still sending.
    while (unacknowledged.length > 0) command(unacknowledged.shift());
    return last;
  };
}
