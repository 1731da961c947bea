import { BATCH_EVENT, COMMAND_EVENT, HUB_KEY } from '../../trace/wire/protocol.ts';

const reader = 'bench';

/** `connect(receive)` returns a function that sends a command. */
function read(connect, onBatch) {
  const unacknowledged = [];
  let last;
  const command = connect((batch) => {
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

function throughDocument(receive) {
  document.addEventListener(BATCH_EVENT + reader, ({ detail }) => receive(detail));
  return (command) =>
    document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify(command) }));
}

const throughHub = (receive) => (command) => {
  for (const endpoint of globalThis[Symbol.for(HUB_KEY)]?.endpoints ?? []) endpoint(command, receive);
};

/**
 * Reads a page as the content script does, and a Node process through its hub. Returns a function that has all
 * deferred work done at once, and returns the last batch.
 */
export const attachReader = (onBatch) => read(globalThis.document ? throughDocument : throughHub, onBatch);
