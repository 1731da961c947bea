import { printable } from '../../trace/text/printable.ts';
import type { ProgramCommand } from '../command.ts';
import type { ProgramReader } from '../run/program-reader.ts';
import { endAs, runProgram } from '../run/run-program.ts';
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
  async run(program, { out }) {
    const output = typeof out === 'string' ? await traceOutput(out) : undefined;
    const readers: ProgramReader[] = output ? [output.reader] : [];
    const ending = await runProgram(program, readers, async ({ wasTraced }) => {
      if (wasTraced) await output?.write();
      else console.error(`pubscope: nothing was traced, since ${printable(program[0])} ran no Node program`);
    });
    return endAs(ending);
  },
};
