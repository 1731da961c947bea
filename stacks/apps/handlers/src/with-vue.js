import { createApp, h, withModifiers } from 'vue';

function saveDraft() {
  window.calls.push('save');
}

const discard = withModifiers(() => window.calls.push('discard'), ['prevent']);

createApp({
  render: () => [
    h('button', { id: 'save', onClick: saveDraft }),
    h('button', { id: 'discard', onClick: discard }),
  ],
}).mount('#vue');
