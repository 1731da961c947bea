addEventListener('job', ({ detail }) => postMessage(`did ${detail}`));
onmessage = ({ data }) => dispatchEvent(new CustomEvent('job', { detail: data }));
