/** Prints the shell commands with which `node-shim.sh` amends its NODE_OPTIONS and its arguments. */
import { join } from 'node:path';
import { SPOOL_VARIABLE } from '../spool-format.ts';
import { tracedLaunch } from './traced-launch.ts';

const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;

// The first argument is NODE_OPTIONS after an equals sign, or empty if that is not set.
const [options, ...args] = process.argv.slice(2);
const spool = process.env[SPOOL_VARIABLE];
if (spool !== undefined) {
  const tracer = { preload: join(__dirname, 'pubscope-preload.js'), spool };
  const traced = tracedLaunch(
    { file: 'node', args, env: { NODE_OPTIONS: options ? options.slice(1) : undefined } },
    tracer,
  );
  const { NODE_OPTIONS } = traced.env;
  const added = traced.args.slice(0, traced.args.length - args.length);
  console.log(
    NODE_OPTIONS === undefined ? 'unset NODE_OPTIONS' : `export NODE_OPTIONS=${quoted(NODE_OPTIONS)}`,
  );
  console.log(`set -- ${added.map(quoted).join(' ')} "$@"`);
}
