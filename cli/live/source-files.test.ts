import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { readSource } from './source-files.ts';

const folder = mkdtempSync(join(tmpdir(), 'pubscope-sources-'));
afterAll(() => rmSync(folder, { recursive: true }));
const read = (name: string) => readSource(pathToFileURL(join(folder, name)));

const SOURCES = { 'a.mjs': 'a()', 'a.js.map': '{}', 'a.tsx': '<a />', www: '#!/usr/bin/env node\n' };
const OTHERS = { '.env': 'KEY=1', 'keys.json': '{}', deploy: '#!/bin/sh\n' };
for (const [name, text] of Object.entries({ ...SOURCES, ...OTHERS })) writeFileSync(join(folder, name), text);
symlinkSync('.env', join(folder, 'link-to-env.js'));
symlinkSync('a.mjs', join(folder, 'link-to-script'));
mkdirSync(join(folder, 'folder.js'));

test.each([...Object.entries(SOURCES), ['link-to-script', 'a()']])('%s is read', async (name, text) => {
  expect(await read(name)).toBe(text);
});

test.each([...Object.keys(OTHERS), 'link-to-env.js', 'folder.js'])('%s is refused', async (name) => {
  await expect(read(name)).rejects.toThrow('it is not a script or a source map');
});
