// Expects collateral-unsubscribe. A dialog cleans up by name, and takes the badge's listener along.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { createApp, h, nextTick, onUnmounted, ref } from 'vue';
import { finish, hasBug } from './lib/program.js';

const bus = traceEmitter(mitt());

const Badge = {
  setup() {
    const unread = ref(0);
    bus.on('mail', () => unread.value++);
    return () => h('b', unread.value);
  },
};

const Inbox = {
  setup() {
    const subjects = ref([]);
    const addSubject = (subject) => subjects.value.push(subject);
    bus.on('mail', addSubject);
    onUnmounted(() => {
      if (hasBug) bus.off('mail'); // faulty
      else bus.off('mail', addSubject);
    });
    return () => h('p', subjects.value.join());
  },
};

const isOpen = ref(true);
createApp({ render: () => [h(Badge), isOpen.value && h(Inbox)] }).mount('#app');
bus.emit('mail', 'Hello');
isOpen.value = false;
await nextTick();
bus.emit('mail', 'Are you there?');
await finish();
