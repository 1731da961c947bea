import { expect, test } from 'vitest';
import * as vocabulary from './vocabulary.ts';

test.for([
  ['soundsLikePublishing', ['emit', 'Store.dispatch', 'Vue.$emit', 'notifyAll'], ['submit', 'Emitter.on']],
  ['soundsLikeSubscribing', ['on', '$on', 'subscribeToCart', 'addResizeListener'], ['only', 'bind', 'add']],
  ['soundsLikeUnsubscribing', ['off', 'unwatch', 'removeResizeListener'], ['offer', 'remove']],
  ['isSubscribeMethod', ['Emitter.once', 'View.listenTo', 'subscribe'], ['Server.listen', 'subscribeToCart']],
  ['isListenerMethod', ['Bus.listen', 'unbind', 'removeAllListeners'], ['Cart.dispose', 'listenForSaves']],
  ['runsOncePerInstance', ['new Cart', 'Cart.constructor', 'Row.mounted', 'setup'], ['Row.updated', 'renew']],
  ['isMountHook', ['connectedCallback', 'onMounted'], ['setup', 'unmounted']],
])('%s tells names apart, bare or after their class', ([name, yes, no]) => {
  expect([...yes, ...no].filter(Reflect.get(vocabulary, name))).toEqual(yes);
});
