import { test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { expectSameBehaviour, type Subject } from './differential.ts';

interface Suite<Emitter> extends Subject<Emitter> {
  /** The library's class, if it has one. */
  readonly Base?: new (...args: unknown[]) => Emitter;
  /** The arguments of its constructor. */
  readonly args?: () => unknown[];
}

/** The differential tests that every library with readable lists gets. One of its names must be `a`. */
export function testSameBehaviour<Emitter extends object>(
  { Base, args, ...rest }: Suite<Emitter>,
  runs = 100,
) {
  const subject = { deliveries: 'exactly' as const, ...rest };

  test('an instance behaves the same once traced', () =>
    expectSameBehaviour({ ...subject, trace: traceEmitter }, runs));

  test('it behaves the same while one event is ignored', () =>
    expectSameBehaviour({ ...subject, trace: traceEmitter, ignore: ['a'] }, runs));

  if (!Base) return;
  test('a traced class behaves as its base does', () => {
    const Traced = traced(Base);
    return expectSameBehaviour({ ...subject, traced: () => new Traced(...(args?.() ?? [])) }, runs);
  });
}
