import type { Command } from '../command.ts';
import { UsageError } from '../usage-error.ts';

export const mcp: Command = {
  usage: '[FILE]',
  about: "Answer a coding agent's questions about traces, as a Model Context Protocol server",
  file: 'optional',
  options: {},
  async run(file) {
    if (file === '-') throw new UsageError('standard input carries the protocol, so FILE has to be a path');
    // The SDK is larger than the rest of the command, so only this one loads it.
    const { serve } = await import('../mcp/mcp-server.ts');
    serve(file);
    return 0;
  },
};
