/** Finds the flags of a Node command that do not go together with a preload in NODE_OPTIONS. */
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * Under the permission model Node may not read the preload, and so does not start. The NODE_OPTIONS of an env file,
 * and the `nodeOptions` of a config file, count only while the environment has no NODE_OPTIONS.
 */
export type Conflict = 'permission' | 'options-file';

const PERMISSION = /(?:^|[\s"'=])--(?:experimental[-_])?permission(?![\w-])/;
const ENV_FILE = /^--env-file(?:-if-exists)?$/;
const CONFIG_FILE = /^--(?:experimental-)?config-file$/;
const DEFAULT_CONFIG_FILE = /^--experimental-(?:default-)?config-file$/;
const OPTIONS_IN_ENV_FILE = /^\s*(?:export\s+)?NODE_OPTIONS\s*=\s*(?:"[^"]*"|'[^']*'|`[^`]*`|[^#\n]*)/gm;
const PERMISSION_IN_CONFIG = /"(?:experimental-)?permission"\s*:\s*(?:true|\{)/;

/** A pipe is not read, since that would leave nothing for the program. */
function textOf(path: string): string {
  try {
    return statSync(path).isFile() ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** Both `--flag=value` and `--flag value`. */
const valuesOf = (flag: RegExp, words: readonly string[]): string[] =>
  words.flatMap((word, index) => {
    const [name = '', value = words[index + 1]] = word.split(/=(.*)/s);
    return flag.test(name) && value !== undefined ? [value] : [];
  });

/** The arguments that are Node's own. A word that follows a flag may be its value, so in doubt the list goes on. */
export function nodeFlags(args: readonly string[]): readonly string[] {
  const isScript = (word: string, index: number): boolean =>
    !word.startsWith('-') && !/^-[^=]*$/.test(args[index - 1] ?? '');
  const end = args.findIndex((word, index) => word === '--' || isScript(word, index));
  return end === -1 ? args : args.slice(0, end);
}

/** `options` is the NODE_OPTIONS that the command would have without Pubscope. */
export function conflictOf(
  flags: readonly string[],
  options: string | undefined,
  cwd = '',
): Conflict | undefined {
  const read = (path: string): string => textOf(resolve(cwd, path));
  const envFiles = options === undefined ? valuesOf(ENV_FILE, flags) : [];
  const fromFile = envFiles.flatMap((path) => read(path).match(OPTIONS_IN_ENV_FILE) ?? []).at(-1);
  const configs = valuesOf(CONFIG_FILE, flags);
  if (flags.some((flag) => DEFAULT_CONFIG_FILE.test(flag))) configs.push('node.config.json');
  const config = configs.map(read).join();
  const isRestricted =
    [...flags.filter((flag) => flag.startsWith('--')), options ?? fromFile ?? ''].some((text) =>
      PERMISSION.test(text),
    ) || PERMISSION_IN_CONFIG.test(config);
  if (isRestricted) return 'permission';
  return fromFile === undefined && config === '' ? undefined : 'options-file';
}
