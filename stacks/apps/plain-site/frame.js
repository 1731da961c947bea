window.onmessage = function answer({ data, source }) {
  document.dispatchEvent(new CustomEvent('frame:asked', { detail: name }));
  source.postMessage({ answer: data.question, from: name }, '*');
};
