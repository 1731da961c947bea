import { jobs } from './jobs.js';

jobs.addEventListener('job', ({ detail }) => postMessage(`did ${detail}`));
addEventListener('message', ({ data }) => jobs.dispatchEvent(new CustomEvent('job', { detail: data })));
