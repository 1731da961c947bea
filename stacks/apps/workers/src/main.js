import { traceWorker } from 'pubscope';
import { jobs } from './jobs.js';
// oxlint-disable-next-line import/default
import toneUrl from './tone.js?worker&url';

function write(text) {
  document.querySelector('#log').append(Object.assign(document.createElement('li'), { textContent: text }));
}

const workers = {
  module: new Worker(new URL('./module-worker.js', import.meta.url), { type: 'module' }),
  byHand: traceWorker(new Worker(new URL('./module-worker.js', import.meta.url), { type: 'module' })),
  classic: new Worker(new URL('./classic-worker.js', import.meta.url)),
  // Vite copies this one as it is. It answers every message, so a stray one would show.
  foreign: new Worker('/echo.js'),
};

for (const [name, worker] of Object.entries(workers)) {
  worker.onmessage = ({ data }) => write(`${name}: ${data}`);
}
jobs.addEventListener('started', function handOut() {
  for (const [name, worker] of Object.entries(workers)) worker.postMessage(name);
});

// A name that the browser uses too.
function showChoice({ detail }) {
  write(`chose ${detail}`);
}
document.body.addEventListener('change', showChoice);
document.body.dispatchEvent(new CustomEvent('change', { detail: 'tea' }));

jobs.dispatchEvent(new Event('started'));
await new OfflineAudioContext(1, 128, 44_100).audioWorklet.addModule(toneUrl);
write('worklet: loaded');
