import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveStatic } from '../e2e/harness/index.mjs';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';
import { scriptsIn, siteOf, watchApp } from './harness/watch-app.mjs';

const manual = readFileSync(join(projectRoot, 'docs/plugins.md'), 'utf8');

const APP = {
  'angular.json': JSON.stringify({
    version: 1,
    cli: { analytics: false, cache: { enabled: false } },
    projects: {
      shop: {
        projectType: 'application',
        root: '',
        architect: {
          build: {
            builder: '@angular/build:application',
            options: {
              browser: 'src/main.ts',
              index: 'src/index.html',
              polyfills: ['zone.js'],
              tsConfig: 'tsconfig.json',
              outputPath: 'out',
            },
            configurations: { production: {}, development: { optimization: false, sourceMap: true } },
          },
        },
      },
    },
  }),
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      target: 'es2022',
      module: 'es2022',
      moduleResolution: 'bundler',
      experimentalDecorators: true,
      types: [],
    },
    files: ['src/main.ts'],
  }),
  'src/index.html': '<!doctype html><html><head></head><body><app-root></app-root></body></html>',
  'src/tracing.ts': /```ts\n(\/\/ src\/tracing\.ts\n.*?)```/s.exec(manual)[1],
  'src/main.ts': `import './tracing';
import { bootstrapApplication } from '@angular/platform-browser';
import { App } from './app';
bootstrapApplication(App);`,
  'src/app.ts': `import { Component, EventEmitter, Output, output } from '@angular/core';
import { Subject } from 'rxjs';

const totals = new Subject<string>();
totals.subscribe(function show() {});

@Component({ selector: 'app-add', template: '<button (click)="add()">Add</button>' })
export class Add {
  @Output() added = new EventEmitter<string>();
  readonly picked = output<string>();
  add() {
    this.added.emit('by decorator');
    this.picked.emit('by function');
    totals.next('by subject');
  }
}

@Component({ selector: 'app-root', imports: [Add], template: '<app-add (added)="note()" (picked)="note()" />' })
export class App {
  note() {}
}`,
};

async function build(configuration) {
  const app = scratchProject(APP);
  const args = [installed('@angular/cli/bin/ng.js'), 'build', '--configuration', configuration];
  expect(await app.run(args, process.execPath, { NG_CLI_ANALYTICS: 'false' })).toMatchObject({ code: 0 });
  return join(app.folder, 'out/browser');
}

test("the manual's one import traces subjects and both kinds of output", { timeout: 300_000 }, async () => {
  const server = await serveStatic(await build('development'));
  onTestFinished(() => server.close());
  const { page, errors, traceWith } = await watchApp(server.url);
  await page.getByRole('button', { name: 'Add' }).click();
  const payloads = ['by decorator', 'by function', 'by subject'];
  const own = async () => {
    const { publishes, sites } = await traceWith();
    return publishes
      .filter(({ payload }) => payloads.includes(payload))
      .map(({ site, deliveries }) => ({ ...sites[site], delivered: deliveries.length }));
  };
  await expect.poll(own).toMatchObject(
    ["emit('by decorator", "emit('by function", 'next('].map((call) => ({
      ...siteOf(APP, 'src/app.ts', call),
      delivered: 1,
    })),
  );
  expect(errors).toEqual([]);
});

test('a production build holds nothing of the tracer', { timeout: 300_000 }, async () => {
  const scripts = scriptsIn(await build('production'));
  expect(scripts).toContain('by subject');
  expect(/pubscope/i.exec(scripts)?.[0]).toBeUndefined();
});
