export type Values = Record<string, string | boolean | (string | boolean)[] | undefined>;

export interface Command {
  /** What follows its name. */
  readonly usage: string;
  readonly about: string;
  /** Whether it takes a FILE, or two. */
  readonly file: 'required' | 'two' | 'optional' | 'none';
  readonly options: Record<
    string,
    { type: 'string' | 'boolean'; short?: string; multiple?: boolean; about: string }
  >;
  /** Resolves to the exit code. */
  run(file: string | undefined, values: Values, secondFile?: string): Promise<number>;
}

/** A command that is given a program to run, after its own options. */
export interface ProgramCommand extends Omit<Command, 'file' | 'run'> {
  readonly file: 'program';
  run(program: readonly [string, ...string[]], values: Values): Promise<number>;
}

export const OUT = {
  type: 'string',
  short: 'o',
  about: 'write to this file, and not to standard output',
} as const;
