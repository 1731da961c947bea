import { join } from 'node:path';
import { launchBrowser } from '../../scripts/browser/launch-browser.mjs';
import { serveStatic } from '../../scripts/browser/static-server.mjs';
import { projectRoot } from '../../scripts/setup/project-root.mjs';

const PAGE = `<!doctype html><button>Go</button><script type="module">
  import * as main from '/pubscope.js';
  import { exportTrace } from '/pubscope-export.js';
  import { setUp } from '/pubscope-set-up.js';
  window.pubscope = { ...main, exportTrace, setUp };
</script>`;

/** Chromium with no extension. `newPage()` gives an empty page, with the built library as `pubscope`, not yet set up. */
export async function openLibrary() {
  const server = await serveStatic(join(projectRoot, 'dist'), {
    intercept(request, response) {
      if (request.url !== '/') return false;
      response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
      return true;
    },
  });
  const browser = await launchBrowser({ extension: null });
  return {
    async newPage() {
      const page = await browser.context.newPage();
      await page.goto(server.url);
      return page;
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
