// Expects failed-unsubscribe. The arrow given to `off` is written like the one given to `on`, and is another.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { createApp, h, nextTick, ref } from 'vue';
import { finish, hasBug } from './lib/program.js';

const bus = traceEmitter(mitt());

const Toast = {
  data: () => ({ text: '' }),
  methods: {
    show(text) {
      this.text = text;
    },
  },
  mounted() {
    bus.on('toast', hasBug ? (text) => this.show(text) : this.show);
  },
  unmounted() {
    bus.off('toast', hasBug ? (text) => this.show(text) : this.show); // faulty
  },
  render() {
    return h('p', this.text);
  },
};

const isShown = ref(true);
createApp({ render: () => isShown.value && h(Toast) }).mount('#app');
bus.emit('toast', 'Saved');
isShown.value = false;
await nextTick();
await finish();
