import { expect, test } from 'vitest';
import { rawFrames } from '../recorder/stacks/raw-frames.ts';
import { intercept, interceptConstructor } from './patch-method.ts';
import { tapSends } from './tap-sends.ts';

const passOn = (proceed, args) => proceed(args);

test('an intercepted method keeps its name, length, properties and enumerability', () => {
  const owner = { save: Object.assign((_key, _value) => 'saved', { cancel: 1 }) };
  const original = owner.save;
  const undo = intercept(owner, 'save', (proceed, args) => `${proceed(args)}!`);
  expect([owner.save(), owner.save.length, owner.save.cancel]).toEqual(['saved!', 2, 1]);
  expect([owner.save.name, Object.keys(owner)]).toEqual([original.name, ['save']]);
  undo();
  expect(owner.save).toBe(original);
});

test('an inherited method adds no key, follows a later patch of the prototype, and is undone without a trace', () => {
  const prototype = { emit: () => 'first' };
  const owner = Object.create(prototype);
  const undo = intercept(owner, 'emit', passOn);
  prototype.emit = () => 'second';
  expect([owner.emit(), Object.keys(owner)]).toEqual(['second', []]);
  undo();
  expect(Object.hasOwn(owner, 'emit')).toBe(false);
});

test("undoing leaves somebody else's later wrapper, and a missing method stays away", () => {
  const owner = { save() {} };
  const undo = intercept(owner, 'save', passOn);
  const later = (owner.save = () => {});
  undo();
  intercept(owner, 'load', passOn);
  expect(owner).toEqual({ save: later });
});

test('an intercepted class can be extended, and is the constructor of its instances', () => {
  const owner = { List: class extends Array {} };
  interceptConstructor(owner, 'List', (construct, args) => construct([...args, 'added']));
  class Longer extends owner.List {}
  expect([...new Longer('given')]).toEqual(['given', 'added']);
  expect(new Longer()).toBeInstanceOf(Longer);
  expect(new owner.List().constructor).toBe(owner.List);
});

test('a sending method is wrapped once, and its observers nest and hear of a failure', () => {
  const log = [];
  const port = {
    postMessage(message) {
      if (message === 'bad') throw new Error('not cloned');
      return log.push('post');
    },
  };
  const observer =
    (name) =>
    ({ args }) => {
      log.push(`${name} ${args[0]}`);
      return (wasSent) => log.push(`${name} ${wasSent}`);
    };
  const first = observer('first');
  tapSends(port, 'postMessage', first);
  const wrapper = Reflect.get(port, 'postMessage');
  tapSends(port, 'postMessage', observer('second'));
  tapSends(port, 'postMessage', first);
  expect(Reflect.get(port, 'postMessage')).toBe(wrapper);
  expect(port.postMessage('good')).toBe(3);
  expect(log.splice(0)).toEqual(['second good', 'first good', 'post', 'first true', 'second true']);
  expect(() => port.postMessage('bad')).toThrow('not cloned');
  expect(log).toEqual(['second bad', 'first bad', 'first false', 'second false']);
});

test("each observer's stack starts at the code that sends", () => {
  const port = { postMessage() {} };
  const senders = [];
  for (let count = 0; count < 2; count++)
    tapSends(
      port,
      'postMessage',
      ({ callee }) => void senders.push(rawFrames(callee, 1)[0].getFunctionName()),
    );
  (function checkOut() {
    port.postMessage();
  })();
  expect(senders).toEqual(['checkOut', 'checkOut']);
});
