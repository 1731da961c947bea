import { setFlagsFromString } from 'node:v8';
import { printable } from '../../trace/text/printable.ts';
import type { ProgramCommand } from '../command.ts';
import { dieBy } from '../interrupts.ts';
import { startLiveViewer } from '../live/live-viewer.ts';
import { portOf } from '../loopback.ts';
import { type Ending, runProgram } from '../run/run-program.ts';
import { traceOutput } from '../run/trace-output.ts';

export const run: ProgramCommand = {
  usage: '[-o FILE] [--port PORT] [--no-open] -- COMMAND...',
  about: 'Trace a Node program with no change to it, and exit as it does',
  file: 'program',
  options: {
    out: { type: 'string', short: 'o', about: 'write the trace to this file when the program ends' },
    port: { type: 'string', about: 'serve the live viewer on this port, with -o too' },
    'no-open': { type: 'boolean', about: "print the viewer's address, and open no browser" },
  },
  async run(program, { out, port, 'no-open': noOpen }) {
    // V8 would let the heap grow to four times what it holds, beside a program that may need the memory.
    setFlagsFromString('--heap-growing-percent=50');
    const output = typeof out === 'string' ? await traceOutput(out) : undefined;
    const isLive = !output || port !== undefined;
    const live = isLive
      ? await startLiveViewer({ program, port: portOf(port), opensBrowser: !noOpen })
      : undefined;
    const readers = [output, live].flatMap((each) => each?.reader ?? []);
    let interruptedBy: NodeJS.Signals | undefined;

    async function conclude(ending: Ending): Promise<void> {
      const watching = live?.finish(ending);
      try {
        if (ending.wasTraced) interruptedBy = await output?.write();
        else if (ending.hadUntraced) console.error('pubscope: nothing was traced');
        else
          console.error(`pubscope: nothing was traced, since ${printable(program[0])} ran no Node program`);
      } finally {
        await watching;
      }
      if (ending.wasTraced && !output && !(await watching))
        console.error(
          'pubscope: no viewer was opened before the program ended. To keep a trace, use -o FILE',
        );
    }
    const ending = await runProgram(program, readers, conclude).finally(() => live?.close());
    const signal = interruptedBy ?? ending.signal;
    return signal ? dieBy(signal) : (ending.code ?? 0);
  },
};
