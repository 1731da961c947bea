// Expects subscription-leak. A watcher subscribes for each new value, and keeps the old subscription.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { createApp, h, nextTick, ref, watch } from 'vue';
import { finish, hasBug } from './lib/program.js';

const bus = traceEmitter(mitt());
const symbol = ref('ABC');

createApp({
  setup() {
    const label = ref('');
    watch(
      symbol,
      (current, _, onCleanup) => {
        const show = (price) => (label.value = current + price);
        bus.on('price', show); // faulty
        if (!hasBug) onCleanup(() => bus.off('price', show));
      },
      { immediate: true },
    );
    return () => h('p', label.value);
  },
}).mount('#app');

bus.emit('price', 1);
symbol.value = 'XYZ';
await nextTick();
bus.emit('price', 2);
await finish();
