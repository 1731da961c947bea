import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';

test("the MCP set-up's npx fetches no package, and passes its arguments to an installed one", async () => {
  const requests = [];
  const registry = createServer((request, response) => {
    requests.push(request.url);
    if (request.url !== '/pubscope') return response.writeHead(404).end();
    const dist = { tarball: `http://${request.headers.host}/pubscope.tgz` };
    const versions = { '9.9.9': { name: 'pubscope', version: '9.9.9', bin: { pubscope: 'cli.js' }, dist } };
    response.end(JSON.stringify({ name: 'pubscope', 'dist-tags': { latest: '9.9.9' }, versions }));
  }).listen(0, '127.0.0.1');
  await once(registry, 'listening');
  const cwd = mkdtempSync(join(tmpdir(), 'pubscope-npx-'));
  onTestFinished(() => {
    registry.close();
    rmSync(cwd, { recursive: true });
  });
  writeFileSync(join(cwd, 'package.json'), '{}');
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    npm_config_prefix: cwd,
    npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
    npm_config_update_notifier: 'false',
  };
  const npx = (args) => promisify(execFile)('npx', args, { cwd, env });
  const docs = readFileSync(join(projectRoot, 'docs/agents.md'), 'utf8');
  const { args } = JSON.parse(/```json\n([^`]*)/.exec(docs)[1]).mcpServers.pubscope;

  await expect(npx(args)).rejects.toThrow('canceled due to missing packages');
  expect(requests).not.toContain('/pubscope.tgz');
  await expect(npx(['pubscope'])).rejects.toThrow('404');
  expect(requests).toContain('/pubscope.tgz');

  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  writeFileSync(join(cwd, 'node_modules/.bin/pubscope'), '#!/bin/sh\necho "$@"', { mode: 0o755 });
  expect((await npx([...args, '--help'])).stdout).toBe('mcp trace.json --help\n');
});
