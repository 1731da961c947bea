// Expects late-subscriber. A child is mounted before its parent, which subscribes only in its own onMounted.
import './lib/dom.js';
import { finish, hasBug } from './lib/program.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { createApp, h, onBeforeMount, onMounted } from 'vue';

const bus = traceEmitter(mitt(), { name: 'bus' });

const Page = {
  setup() {
    onMounted(() => bus.emit('title', 'Inbox')); // faulty
    return () => h('p');
  },
};

const Layout = {
  setup() {
    const subscribeIn = hasBug ? onMounted : onBeforeMount;
    subscribeIn(() => bus.on('title', function showTitle() {}));
    return () => h(Page);
  },
};

createApp(Layout).mount('#app');
bus.emit('title', 'Inbox (1)');
await finish();
