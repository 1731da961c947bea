// Expects failed-unsubscribe. A menu listens in the capture phase, and its clean-up leaves the flag out.
import './lib/dom.js';
import { traceEmitter } from 'pubscope';
import { createElement, useEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { finish, hasBug } from './lib/program.js';

traceEmitter(document);

function Menu({ onClose }) {
  useEffect(() => {
    const closeOnClick = () => onClose();
    document.addEventListener('click', closeOnClick, true);
    return () => document.removeEventListener('click', closeOnClick, hasBug ? undefined : true); // faulty
  }, [onClose]);
  return 'menu';
}

const root = createRoot(document.querySelector('#app'));
for (let count = 0; count < 2; count++) {
  flushSync(() => root.render(createElement(Menu, { onClose() {} })));
  document.dispatchEvent(new MouseEvent('click'));
  flushSync(() => root.render(null));
}
await finish();
