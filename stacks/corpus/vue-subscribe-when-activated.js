// Expects subscription-leak. A kept-alive page subscribes each time that it comes back.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { createApp, h, KeepAlive, nextTick, ref } from 'vue';
import { finish, hasBug } from './lib/program.js';

const bus = traceEmitter(mitt());
const isShown = ref(true);

const Orders = {
  data: () => ({ count: 0 }),
  activated() {
    this.raise = () => this.count++;
    bus.on('order', this.raise); // faulty
  },
  deactivated() {
    if (!hasBug) bus.off('order', this.raise);
  },
  render: () => h('p'),
};
const Help = { render: () => h('p') };
createApp({ render: () => h(KeepAlive, [h(isShown.value ? Orders : Help)]) }).mount('#app');

bus.emit('order');
for (const shown of [false, true]) {
  isShown.value = shown;
  await nextTick();
}
bus.emit('order');
await finish();
