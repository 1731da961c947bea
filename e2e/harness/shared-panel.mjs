import { afterAll, beforeAll } from 'vitest';
import { downloadTrace } from './download-trace.mjs';
import { openPanel } from '../../scripts/browser/open-panel.mjs';
import { poll } from '../../scripts/browser/poll.mjs';

const EXPORT = `import('/node_modules/pubscope/dist/pubscope-export.js').then((it) => it.exportTrace())`;

/** One browser for all tests of a file, each of which visits a server of its own. */
export function sharePanel() {
  let origin;
  const shared = {
    /** Loads `url` and waits until the panel has `count` publishes. */
    async visit(url, count) {
      ({ origin } = new URL(url));
      await shared.page.goto('about:blank');
      // Until the last page's link has closed, its subscriptions are live and would outlast Clear.
      await shared.panel.locator('.connection:not([data-status=connected])').waitFor();
      await shared.panel
        .getByRole('button', { name: /^Clear/ })
        .first()
        .click();
      await shared.published(0);
      await shared.page.goto(url);
      await shared.published(count);
    },
    async published(count) {
      const status = shared.panel.locator('.status-bar');
      await poll(`${count} publishes`, async () => {
        const text = await status.innerText();
        if (!new RegExp(`(?<!\\d)${count} publish`).test(text)) throw new Error(text);
        return true;
      });
    },
    /** The panel's download, less the subscriptions of earlier visits. */
    async downloaded() {
      const { trace } = await downloadTrace(shared.panel);
      const contexts = trace.contexts.filter(({ url }) => url.startsWith(`${origin}/`)).map(({ id }) => id);
      const buses = trace.buses.filter(({ context }) => contexts.includes(context)).map(({ id }) => id);
      return { ...trace, subscriptions: trace.subscriptions.filter(({ bus }) => buses.includes(bus)) };
    },
    exported: () => shared.page.evaluate(`globalThis.exportTrace?.() ?? ${EXPORT}`),
  };
  beforeAll(async () => {
    Object.assign(shared, await openPanel('about:blank'));
    await shared.panel.getByLabel('Preserve log').check();
  });
  afterAll(() => shared.close?.());
  return shared;
}
