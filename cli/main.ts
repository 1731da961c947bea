#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { version } from '../package.json';
import { printable } from '../trace/text/printable.ts';
import type { Command, ProgramCommand, Values } from './command.ts';
import { convert } from './commands/convert.ts';
import { diff } from './commands/diff.ts';
import { extension } from './commands/extension.ts';
import { list } from './commands/list.ts';
import { mcp } from './commands/mcp.ts';
import { resolve } from './commands/resolve.ts';
import { run } from './commands/run.ts';
import { summary } from './commands/summary.ts';
import { view } from './commands/view.ts';
import { UsageError } from './usage-error.ts';

type AnyCommand = Command | ProgramCommand;

const COMMANDS = new Map<string, AnyCommand>(
  Object.entries({ run, view, summary, list, diff, convert, resolve, mcp, extension }),
);

const MAX_FILES = { none: 0, optional: 1, required: 1, two: 2 };

const usageOf = (name: string, { usage, about }: AnyCommand): string =>
  `  ${`pubscope ${name} ${usage}`.trim()}\n      ${about}`;

const HELP = `Trace a Node program, and read, convert and show Pubscope traces.

${[...COMMANDS].map(([name, command]) => usageOf(name, command)).join('\n')}

A FILE of - is standard input. Each command has --help, and --version prints the version.
Exit codes: 0 fine, 1 a --fail-on problem was found or the flow differs, 2 bad usage or file.`;

function helpOf(name: string, command: AnyCommand): string {
  const options = Object.entries(command.options).map(
    ([flag, { short, about }]) => `  ${short ? `-${short}, ` : ''}--${flag}\n      ${about}`,
  );
  return ['Usage:', usageOf(name, command), ...(options.length > 0 ? ['', 'Options:', ...options] : [])].join(
    '\n',
  );
}

function parse(name: string, command: AnyCommand, args: string[]): { values: Values; positionals: string[] } {
  const options = {
    ...command.options,
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'v' },
  } as const;
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (cause) {
    throw new UsageError(`${(cause as Error).message.split(/\.\s/)[0]}. See pubscope ${name} --help`, {
      cause,
    });
  }
}

/** The program begins after `--`, or at the first word that is no option, so its own options are left to it. */
function splitProgram({ options }: ProgramCommand, args: string[]): { own: string[]; program: string[] } {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const first = tokens.find(({ kind }) => kind !== 'option');
  if (!first) return { own: args, program: [] };
  const start = first.kind === 'option-terminator' ? first.index + 1 : first.index;
  return { own: args.slice(0, first.index), program: args.slice(start) };
}

function print(text: string): number {
  console.log(text);
  return 0;
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(HELP);
    return 2;
  }
  if (['--help', '-h', 'help'].includes(name))
    return COMMANDS.has(args[0]!) ? main([args[0]!, '--help']) : print(HELP);
  if (name === '--version' || name === '-v') return print(version);
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(`"${name}" is not a command. Use ${[...COMMANDS.keys()].join(', ')}, or --help`);

  const { own, program } =
    command.file === 'program' ? splitProgram(command, args) : { own: args, program: [] };
  const { values, positionals } = parse(name, command, own);
  if (values.help) return print(helpOf(name, command));
  if (values.version) return print(version);
  if (command.file === 'program') {
    const [first, ...rest] = program;
    if (!first) throw new UsageError(`COMMAND is missing. Usage: pubscope ${name} ${command.usage}`);
    return command.run([first, ...rest], values);
  }
  const extra = positionals[MAX_FILES[command.file]];
  if (extra !== undefined)
    throw new UsageError(`"${extra}" is one argument too many. Usage: pubscope ${name} ${command.usage}`);
  if (command.file === 'required' && positionals.length === 0)
    throw new UsageError(`FILE is missing. Usage: pubscope ${name} ${command.usage}`);
  if (command.file === 'two' && positionals.length < 2)
    throw new UsageError(`two files are needed. Usage: pubscope ${name} ${command.usage}`);
  return command.run(positionals[0], values, positionals[1]);
}

process.exitCode = await main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`pubscope: ${printable(error instanceof Error ? error.message : String(error))}`);
  return 2;
});
