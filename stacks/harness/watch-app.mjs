import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { downloadTrace, openPanel, poll } from '../../e2e/harness/index.mjs';

/** Opens an app with the real panel for one test. `traceWith(...events)` waits for a trace that has each. */
export async function watchApp(url) {
  const { page, panel, close } = await openPanel('about:blank');
  onTestFinished(close);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const visit = (address) => page.goto(address, { timeout: 100_000 });
  await visit(url);
  const traceWith = (...events) =>
    poll(`publishes of ${events.join(', ')}`, async () => {
      const { trace } = await downloadTrace(panel);
      const published = trace.publishes.map(({ event }) => event);
      if (events.every((event) => published.includes(event))) return trace;
      throw new Error(`there are ${JSON.stringify(published)}, and the errors ${JSON.stringify(errors)}`);
    });
  return { page, errors, visit, traceWith };
}

/** What a site in `files[name]` has to be, for the call of the method with which `text` begins. */
export function siteOf(files, name, text) {
  const lines = files[name].split('\n');
  const index = lines.findIndex((line) => line.includes(text));
  return { mapped: true, line: index + 1, column: lines[index].indexOf(text) + 1 };
}

/** The text of all the scripts under a folder. */
export const scriptsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');

/** Text that any part of the tracer, or any rewritten file, holds even when minified. */
export const TRACER_MARKS = /__pubscope|pubscope\.hub|pubscope-start/;
