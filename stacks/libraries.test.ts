import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { appPath } from './harness/prepare-run.mjs';

/** Runs a program untraced and traced, checks that it did the same, and gives what the trace says. */
function play(program, ...args) {
  const run = (mode) =>
    JSON.parse(
      execFileSync(process.execPath, [appPath('libraries', 'src', program), mode, ...args], {
        encoding: 'utf8',
        timeout: 60_000,
      }),
    );
  const { log, trace } = run('traced');
  expect(log).toEqual(run('untraced').log);
  const { publishes, subscriptions, buses, sites } = trace;
  const nameIn = (records, id) => records.find((each) => each.id === id).name;
  const told = ({ subscription, outcome }) =>
    nameIn(subscriptions, subscription) + (outcome === 'ok' ? '' : ` ${outcome}`);
  return {
    trace,
    lines: publishes.map((each) =>
      `${nameIn(buses, each.bus)} ${each.event}: ${each.deliveries.map(told).join(', ')}`.trim(),
    ),
    live: subscriptions.filter((each) => each.unsubscribedAt === undefined).map(({ name }) => name),
    fileOf: ({ site }) => sites[site]?.file.split('/').at(-1),
  };
}

test.each(['jquery3', 'jquery'])(
  '%s: each handler is a subscription, with delegation and namespaces',
  (name) => {
    const { lines, live, trace, fileOf } = play('jquery.js', name);
    expect(lines).toEqual([
      '$(li#row) click: early, direct, first, delegated',
      '$(li#row) click: early, direct, delegated',
      '$(li#row) click: direct',
      '$(li#row) click: early, delegated',
      '$(li#row) mouseenter: entered',
      '$(input#box) click: ticked',
      '$(object) saved: failing threw',
    ]);
    expect(live).toEqual(['ticked', 'failing']);
    const placed = [...trace.subscriptions.filter((each) => !each.adopted), trace.publishes[2]];
    expect(new Set(placed.map(fileOf))).toEqual(new Set(['jquery.js']));
    expect(trace.sites[trace.publishes[2].site].library).toBeFalsy();
  },
);

test.each(['instance', 'prototype'])('socket.io by %s: both directions, at both ends', (how) => {
  const { lines, live, trace, fileOf } = play('socket-io.js', how);
  expect(lines.filter((line) => / (ask|news|connection):/.test(line))).toEqual([
    'socket (outgoing) ask: (sent to the server), leaving',
    'server /chat (incoming) connection: welcome',
    'server socket (incoming) ask: audit, answer',
    'server /chat (outgoing) news: (sent to clients)',
    'server socket (outgoing) news: (sent to the client)',
    'socket (incoming) news: anything, show, showOnce',
    'socket (incoming) news: anything, show',
  ]);
  expect(live.filter((name) => /^(show|anything|leaving)/.test(name))).toEqual(['leaving']);
  const sent = trace.publishes.filter(({ event }) => event === 'ask' || event === 'news').slice(0, 1);
  expect(sent.map(fileOf)).toEqual(['socket-io.js']);
});

test("a socket.io server's outgoing messages are recorded where every EventEmitter is traced already", () => {
  const { lines } = play('socket-io.js', 'instance, after every EventEmitter');
  expect(lines.filter((line) => /^server.*\(outgoing\) news/.test(line))).toHaveLength(2);
  expect(lines.filter((line) => / ask: .*answer/.test(line))).toHaveLength(1);
});

test.each(['instance', 'prototype'])("Angular's EventEmitter and output() by %s", (how) => {
  const { lines, live } = play('angular.js', how);
  expect(lines.map((line) => line.split(': ')[1])).toEqual([
    'saved',
    'adding, failing threw, added',
    'failing threw, added',
  ]);
  expect(live).toEqual(['saved']);
});

test.each([
  ['rxjs6', 'instance'],
  ['rxjs6', 'class'],
  ['rxjs6', 'prototype'],
  ['rxjs', 'prototype'],
])('%s by %s: every kind of subject', (name, how) => {
  const { lines, live } = play('rxjs.js', name, how);
  expect(lines.map((line) => line.split(': ')[1])).toEqual([
    'before, piped, failing threw',
    'before, piped, failing threw, after',
    'before, piped, failing threw, after',
    'before, piped, failing threw, after',
  ]);
  expect(live).toEqual([]);
});

test('the errors that NestJS swallows are those of their handlers', () => {
  const { lines, trace } = play('nest.js');
  expect(lines.map((line) => line.split(': ')[1])).toEqual([
    'Orders.charge rejected, Orders.reserve threw, Orders.confirm',
  ]);
  expect(trace.publishes[0].deliveries.map(({ error }) => error?.message)).toEqual([
    'closed',
    'sold out',
    undefined,
  ]);
});
