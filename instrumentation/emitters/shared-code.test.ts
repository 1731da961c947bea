import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(join(import.meta.dirname, path), 'utf8');
const SOURCES = readdirSync(import.meta.dirname, { recursive: true })
  .map((path) => String(path).replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts') && !/\.test(-d)?\.ts$|^testing\//.test(path));

/** An adapter's file or folder, as in `adapters/mitt.ts` and `adapters/jquery/internals.ts`. */
const adapterOf = (path) => /^adapters\/([\w-]+)/.exec(path)?.[1];
const handlerOf = (path) => (/: Framework =/.test(read(path)) ? /([\w-]+)\.ts$/.exec(path)[1] : undefined);

const NOT_LIBRARIES = new Set([undefined, 'index', 'usual-methods', 'event-target', 'foreign-wrappers']);
const LIBRARIES = SOURCES.map((path) => adapterOf(path) ?? handlerOf(path)).filter(
  (name) => !NOT_LIBRARIES.has(name),
);
const OTHER_NAMES = ['angular', 'nestjs', 'pubsub', 'react', 'phaser', 'pixijs', 'sentry', 'shimmer'];
const PRIVATE_FIELDS = ['_events', '_callbacks', '_callback', '_origin', 'ctx'];

test('shared code names no library, and no private field of one', () => {
  expect(LIBRARIES).toEqual(expect.arrayContaining(['backbone', 'socket-io', 'vue']));
  const names = [...LIBRARIES, ...OTHER_NAMES, ...PRIVATE_FIELDS].join('|').replaceAll('-', '[-. ]?');
  const pattern = new RegExp(`\\b(${names})\\b`, 'gi');
  // The folder `dom/` belongs to the adapter for `EventTarget`.
  const shared = SOURCES.filter((path) => !/^(adapters|dom)\/|index\.ts$/.test(path) && !handlerOf(path));
  const found = shared.flatMap((path) => {
    const words = read(path).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
    return [...new Set(`${read(path)} ${words}`.match(pattern))].map((name) => `${path}: ${name}`);
  });
  expect(found).toEqual([]);
});

test('each option of ListedLibrary serves at least two adapters', () => {
  const [body] = /^export interface ListedLibrary\b[^]*?^}/m.exec(read('listed/listed-library.ts'));
  const options = [...body.matchAll(/^ {2}(?:readonly )?(\w+)\?/gm)].map(([, name]) => name);
  expect(options).not.toEqual([]);
  const usersOf = (option) => {
    const sets = new RegExp(`^\\s+${option}[:(,]`, 'm');
    return new Set(SOURCES.filter((path) => adapterOf(path) && sets.test(read(path))).map(adapterOf));
  };
  expect(options.filter((option) => usersOf(option).size < 2)).toEqual([]);
});
