import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { SpoolWriter } from './spool-writer.ts';

const id = `${process.pid}-${threadId}`;

function newSpool() {
  const folder = mkdtempSync(join(tmpdir(), 'pubscope-spool-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    writer: new SpoolWriter(folder),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
  };
}

test('a full segment ends by pointing at the next', () => {
  const { writer, read } = newSpool();
  for (const line of ['first', 'x'.repeat(9e6), 'last']) writer.write(line);
  expect(read(`${id}.0`).replace(/x{2,}/, '…')).toBe('first\n…\nnext\n');
  expect(read(`${id}.1`)).toBe('last\n');
});

test('each command is taken once, and only when its line is whole', () => {
  const { folder, writer } = newSpool();
  const send = (text) => appendFileSync(join(folder, `${id}.commands`), text);
  expect(writer.takeCommands()).toEqual([]);
  send('{"type":"mute"}\n{"type":');
  expect(writer.takeCommands()).toEqual([{ type: 'mute' }]);
  send('"trap"}\n');
  expect([writer.takeCommands(), writer.takeCommands()]).toEqual([[{ type: 'trap' }], []]);
});

test("after a failed write, one file's name has the cause and the latest total", () => {
  const { folder, writer } = newSpool();
  writer.noteTotal(1);
  mkdirSync(join(folder, `${id}.0`));
  writer.write('lost');
  for (const total of [3, 7]) writer.noteTotal(total);
  expect(readdirSync(folder).toSorted()).toEqual([`${id}.0`, `${id}.failed.-${constants.errno.EISDIR}.7`]);
});
