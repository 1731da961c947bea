import { BATCH_EVENT, COMMAND_EVENT } from '../../trace/wire/protocol.ts';

const reader = 'bench';
const command = (fields) =>
  document.dispatchEvent(new CustomEvent(COMMAND_EVENT, { detail: JSON.stringify({ reader, ...fields }) }));

/** Reads the page as the content script does. Returns a function that has all deferred work done at once. */
export function attachReader() {
  let last;
  document.addEventListener(BATCH_EVENT + reader, ({ detail }) => {
    const [, source, seq] = /"source":"(\w+)","seq":(\d+)/.exec(detail.slice(0, 100));
    if (+seq > 0) command({ type: 'ack', source, seq: +seq });
    last = detail;
  });
  command({ type: 'start', cursors: {}, muted: [] });
  return () => {
    command({ type: 'flush' });
    return last;
  };
}
