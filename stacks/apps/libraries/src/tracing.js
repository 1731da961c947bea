import { traced, traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';

const isTraced = process.argv[2] === 'traced';

export const options = process.argv.slice(3);
/** What the program saw, which tracing must not change. */
export const log = [];
export const trace = (emitter) => (isTraced ? traceEmitter(emitter) : emitter);
export const traceClass = (Class) => (isTraced ? traced(Class) : Class);

export async function report() {
  console.log(JSON.stringify({ log, trace: await exportTrace() }));
}
