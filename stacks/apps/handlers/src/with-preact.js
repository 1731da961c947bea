import { h, render } from 'preact';

function Pager() {
  const goBack = () => window.calls.push('back');
  const goForward = () => window.calls.push('forward');
  return [h('button', { id: 'back', onClick: goBack }), h('button', { id: 'forward', onClick: goForward })];
}

render(h(Pager), document.querySelector('#preact'));
