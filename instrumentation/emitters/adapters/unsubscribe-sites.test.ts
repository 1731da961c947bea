import Emittery from 'emittery';
import PubSub from 'pubsub-js';
import { map, Subject } from 'rxjs';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';

freshRecorder();

function listener() {}

test.each([
  {
    call: 'a piped RxJS subscription',
    endedBy: 'listener',
    subscribe: () => traceEmitter(new Subject()).pipe(map(String)).subscribe(listener),
    leave: (subscription) => subscription.unsubscribe(),
  },
  {
    call: "emittery's handle",
    endedBy: 'listener',
    subscribe: () => traceEmitter(new Emittery()).on('saved', listener),
    leave: (off) => off(),
  },
  {
    call: 'a pubsub-js topic',
    endedBy: 'event',
    subscribe: () => traceEmitter(PubSub).subscribe('saved', listener),
    leave: () => PubSub.unsubscribe('saved'),
  },
])("unsubscribing by $call has the app's line in its stack", ({ subscribe, leave, endedBy }) => {
  leave(subscribe());
  const { subscriptions, sites } = recorded();
  const subscription = subscriptions.at(-1);
  expect(subscription.endedBy).toBe(endedBy);
  expect(subscription.unsubscribeStack.map((index) => sites[index].name).join()).toContain('leave');
});
