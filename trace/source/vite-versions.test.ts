import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { createFetchLoader } from './loader.ts';
import { createResolver } from './resolver.ts';
import { FUND_APP, positionOf, writeFundApp } from './testing/fund-app.ts';

test.each(['ts', 'js'])(
  'a .%s module resolves after hot updates of its imports, but not of itself',
  async (extension) => {
    const root = writeFundApp(extension);
    const server = await createServer({
      root,
      configFile: false,
      logLevel: 'silent',
      server: { host: '127.0.0.1', port: 0, watch: null },
    });
    onTestFinished(() => server.close());
    await server.listen();
    const page = server.resolvedUrls.local[0];
    const url = `${page}src/main.${extension}`;
    const get = async (address) => (await fetch(address)).text();
    const frameOf = (text, query = '') => ({
      name: '',
      url: url + query,
      ...positionOf(text, 'publish('),
      hash: createHash('sha256').update(text).digest('hex'),
    });
    const edit = async (name, text) => {
      const file = join(root, `src/${name}.${extension}`);
      await get(`${page}src/${name}.${extension}`);
      writeFileSync(file, text);
      const before = await get(url);
      await expect.poll(() => (server.watcher.emit('change', file), get(url))).not.toBe(before);
      return get(url);
    };
    const resolveAnew = (frame) => createResolver(createFetchLoader())(frame, page);

    const first = await get(url);
    const second = await edit('events', `${FUND_APP.events}// once\n`);
    const stamp = /\?t=\d+/.exec(second)[0];
    await edit('events', `${FUND_APP.events}// twice\n`);
    const expected = {
      mapped: true,
      file: `src/main.${extension}`,
      name: 'AddFundPresenter.addFund',
      ...positionOf(FUND_APP.main, 'publish('),
    };
    expect(await resolveAnew(frameOf(first))).toMatchObject({ ...expected, sourceUrl: url });
    expect(await resolveAnew(frameOf(second, stamp))).toMatchObject(expected);

    await edit('main', `console.log(1);\n${FUND_APP.main}`);
    expect(await resolveAnew(frameOf(first))).toMatchObject({
      mapped: false,
      reason: expect.stringMatching(/changed/),
    });
  },
);
