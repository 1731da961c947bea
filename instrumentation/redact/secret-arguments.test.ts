import { EventEmitter } from 'node:events';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { capturePayload } from '../capture/capture-payload.ts';
import { configure, traceEmitter } from '../index.ts';
import { recorder } from '../recorder/recorder.ts';
import { freshRecorder, recorded } from '../testing/recorded.ts';
import * as table from '../testing/secret-table.ts';

freshRecorder();

const { PLAIN } = table;
// These tests copy some thousands of payloads, which is much quicker without a publish for each.
const captured = (payload) => capturePayload([payload], undefined, recorder.settings).value;
const shown = (payload) => JSON.stringify(captured(payload));
const leaks = (payloads) => payloads.map(shown).filter((copy) => copy.includes(PLAIN));

const asLists = ([name, ...args]) => [
  [name, ...args],
  [name, args],
  { name, args },
  { command: name, args },
  { path: name, spawnargs: args },
  JSON.stringify([name, ...args]),
  JSON.stringify({ name, args }),
  inspect([name, ...args]),
];
const asLines = (words) => {
  const line = words.map((word) => (word.includes(' ') ? `'${word}'` : word)).join(' ');
  return [line, `Command failed: ${line}\nNo such host`, JSON.stringify({ cmd: line })];
};
const asSentToRedis = (words) => [
  `*${words.length}\r\n${words.map((word) => `$${word.length}\r\n${word}\r\n`).join('')}`,
  `ERR unknown command '${words[0]}', with args beginning with: '${words.slice(1).join("' '")}' `,
];

test('the secret of a command line is hidden, in a list and in text', () => {
  expect(leaks(table.SECRET_COMMAND_LINES.flatMap((each) => [...asLists(each), ...asLines(each)]))).toEqual(
    [],
  );
});

test('the password of a Redis command is hidden, in a list, on the socket and in an error', () => {
  const forms = table.SECRET_REDIS_COMMANDS.flatMap((each) => [...asLists(each), ...asSentToRedis(each)]);
  const inLowerCase = [{ name: 'auth', args: ['ann', PLAIN] }, ...asSentToRedis(['auth', 'ann', PLAIN])];
  expect(leaks([...forms, ...inLowerCase, ...table.SECRET_PROTOCOL_LINES])).toEqual([]);
});

test('harmless commands and sentences stay', () => {
  const forms = table.HARMLESS_COMMANDS.flatMap((each) => [...asLists(each), ...asLines(each)]);
  const payloads = [...forms, ...table.HARMLESS_SENTENCES];
  expect(payloads.map((payload) => captured(payload))).toEqual(payloads);
});

test('the arguments around a secret stay', () => {
  expect(captured('sshpass -p abc ssh -p 22 host')).toBe('sshpass -p [redacted:argument] ssh -p 22 host');
  expect(captured(['mysql', '-pabc', '--token=a b', 'shop'])).toEqual([
    'mysql',
    { $type: 'Redacted', rule: 'argument' },
    { $type: 'Redacted', rule: 'key:token' },
    'shop',
  ]);
});

test('a password is hidden as a number, and after a user that is a Buffer', () => {
  expect(shown({ name: 'auth', args: [Buffer.from('ann'), 482_193] })).not.toContain('482193');
});

test('the arguments of a publish are read as a command', () => {
  const bus = traceEmitter(new EventEmitter());
  bus.emit('command', 'AUTH', 'ann', PLAIN);
  bus.emit('spawn', 'mysql', [`-p${PLAIN}`, 'shop']);
  const payloads = JSON.stringify(recorded().publishes.map(({ payload }) => payload));
  expect(payloads).toContain('shop');
  expect(payloads).not.toContain(PLAIN);
});

test('a payload that is cut hides the same', () => {
  const filler = Array.from({ length: 500 }, () => 'lorem ipsum '.repeat(30));
  const copy = shown({ command: { name: 'auth', args: ['ann', PLAIN, ...filler] }, filler });
  expect(copy).toMatch(/"rule":"argument".*"Cut"/);
  expect(copy).not.toContain(PLAIN);
  configure({ limits: { stringLength: 20 } });
  expect(captured(`sshpass -v -p ${PLAIN} ssh`).value).toBe('sshpass -v -p [redacted:argument]');
});

const spellings = (word) => [
  ...['', '_', '-'].map((separator) => word.replaceAll(/[ ']/g, separator)),
  word.replaceAll(/[ ']/g, '_').toUpperCase(),
  word.replaceAll(/[ '](.)/g, (_, letter) => letter.toUpperCase()),
  word.replaceAll(/[ ']/g, '').normalize('NFD'),
];
const inAscii = (json) =>
  json.replaceAll(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
const placings = (key, value) => [
  { [key]: value },
  { name: key, value },
  `a=1&${key}=${value}`,
  `http://localhost/?${new URLSearchParams({ [key]: value })}`,
  JSON.stringify({ [key]: value }),
  inAscii(JSON.stringify({ [key]: value })),
];

test('the word for password hides its value in each language and spelling', () => {
  expect(leaks(table.PASSWORD_WORDS.flatMap(spellings).flatMap((key) => placings(key, PLAIN)))).toEqual([]);
  const spaced = ['mot de passe', 'kata sandi', 'mật khẩu', 'كلمة المرور'];
  expect(leaks([...spaced.flatMap((key) => placings(key, PLAIN)), `密码：${PLAIN}`])).toEqual([]);
});

test('a word with another meaning hides only what looks like a secret, and a look-alike nothing', () => {
  const stays = (value) => (key) => placings(key, value).every((payload) => shown(payload).includes(value));
  expect(table.DOUBTFUL_WORDS.filter(stays(PLAIN))).toEqual(table.DOUBTFUL_WORDS);
  expect(
    table.DOUBTFUL_WORDS.filter((key) => shown(placings(key, table.OPAQUE)).includes(table.OPAQUE)),
  ).toEqual([]);
  expect(table.LOOKALIKE_WORDS.filter(stays(table.OPAQUE))).toEqual(table.LOOKALIKE_WORDS);
});
