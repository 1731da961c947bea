/** The page's side of the panel's field for a bus. Built by itself, it is what the panel brings to a running page. */
import { TRACE_BUS_KEY, type TraceBus } from '../../trace/wire/protocol.ts';
import { configure } from '../configure.ts';
import { isObject } from '../emitters/members.ts';
import { traceEmitter } from '../emitters/trace-emitter.ts';
import { recorder } from '../recorder/recorder.ts';

/** The library's errors speak of calls in code. The field takes the same arguments. */
function forTheField(message: string, name: string): string {
  const sentences = message
    .replace(/^pubscope: /, '')
    .replace(/traceEmitter\(object(\.\S+)\)/, (_, member: string) => name + member)
    .replace('use traced(Class)', () => `try ${name}.prototype`)
    .replace('methods, pass', 'methods, enter:')
    .replace('{ methods:', (options) => `${name}, ${options}`);
  return sentences.replace(/^this\b/, 'This');
}

const traceBus: TraceBus = (name, [bus, options = {}]) => {
  if (!isObject(bus))
    return `It is ${bus == null ? String(bus) : `a ${typeof bus}`}, and a bus is an object.`;
  if (!isObject(options)) return 'What follows the comma must be an object of options.';
  try {
    traceEmitter(bus, { name, ...options });
    configure({ thin: true });
    return undefined;
  } catch (error) {
    return forTheField(error instanceof Error ? error.message : String(error), name);
  }
};

/** Leaves it where the panel looks, so that one copy of the library records every bus and can link their causes. */
export function shareTraceBus(): TraceBus {
  recorder.isGuest = true;
  Reflect.defineProperty(globalThis, Symbol.for(TRACE_BUS_KEY), { value: traceBus, configurable: true });
  return traceBus;
}
