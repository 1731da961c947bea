import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { onTestFinished } from 'vitest';

/** Valid as both TypeScript and JavaScript. `probe` keeps the frame of whoever called its caller. */
export const FUND_APP = {
  bus: `export class Bus {
  constructor() {
    probe('new');
  }
  publish(order) {
    probe('publish', order);
  }
  subscribe(handler) {
    probe('subscribe', handler);
  }
}
`,
  events: `import { Bus } from './bus';

export class FundAddedEvent extends Bus {}

export class LoginEvent extends Bus {
  constructor() {
    super();
    this.user = 'Zoë 😀';
  }
}

export class TickEvent extends Bus {
  count = 0;
}
`,
  main: `import { FundAddedEvent, LoginEvent, TickEvent } from './events';

class AddFundPresenter {
  addFund(events) {
    events.get('é').publish({ tickerSymbol: 'ACME' });
  }
}

class ActivityPresenter {
  start(events) {
    events
      .get('fund')
      .subscribe((order) => this.onFundAdded(order), { schedule: 'ui' });
  }
  onFundAdded(order) {
    globalThis.last = order;
  }
}

const all = [new FundAddedEvent(), new LoginEvent(), new TickEvent()];
const events = { get: (name) => all[name.length % 3] };
new ActivityPresenter().start(events);
new AddFundPresenter().addFund(events);
`,
};

/** Defines `probe`, which fills `frames` as the tracer would. */
export const PROBE = `globalThis.probed = [];
globalThis.probe = function () {
  const before = Error.prepareStackTrace;
  Error.prepareStackTrace = (_, sites) => sites;
  const site = new Error().stack[2];
  Error.prepareStackTrace = before;
  probed.push({ name: site.getFunctionName() ?? '', url: site.getScriptNameOrSourceURL(),
    line: site.getLineNumber(), column: site.getColumnNumber(), hash: site.getScriptHash() });
};`;

/** Runs a classic script in V8 under a URL, and returns the frames that it probed. */
export function run(code, url) {
  const context = {};
  runInNewContext(PROBE, context);
  runInNewContext(code, context, { filename: url });
  return structuredClone(context.probed);
}

export function positionOf(text, needle) {
  const index = text.indexOf(needle);
  if (index < 0) throw new Error(`No "${needle}" in the text`);
  const before = text.slice(0, index).split('\n');
  return { line: before.length, column: before.at(-1).length + 1 };
}

/** What the app's five frames must resolve to, from its text alone. */
export function expectedSites(extension) {
  const inClass = (className, needle) => ({
    mapped: true,
    file: `src/events.${extension}`,
    className,
    ...(needle && { line: positionOf(FUND_APP.events, needle).line }),
  });
  const inMain = (needle) => ({
    mapped: true,
    file: `src/main.${extension}`,
    ...positionOf(FUND_APP.main, needle),
  });
  return [
    inClass('FundAddedEvent', 'class FundAddedEvent'),
    { ...inClass('LoginEvent', 'super()'), name: 'LoginEvent.constructor' },
    inClass('TickEvent'),
    {
      ...inMain('subscribe('),
      name: 'ActivityPresenter.start',
      handlerName: 'ActivityPresenter.onFundAdded',
    },
    { ...inMain('publish('), name: 'AddFundPresenter.addFund' },
  ];
}

/** A temporary folder with these files, removed after the test. */
export function writeProject(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'pubscope (é) ')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

export function writeFundApp(extension) {
  return writeProject(
    Object.fromEntries(Object.entries(FUND_APP).map(([name, text]) => [`src/${name}.${extension}`, text])),
  );
}
