// Expects subscription-leak. StrictMode runs an effect twice, and nothing undoes the first run.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { act, createElement, StrictMode, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { finish, hasBug } from './lib/program.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const bus = traceEmitter(mitt());

function Unread() {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const raise = () => setCount((before) => before + 1);
    bus.on('mail', raise); // faulty
    if (!hasBug) return () => bus.off('mail', raise);
  }, []);
  return count;
}

const root = createRoot(document.getElementById('app'));
await act(() => root.render(createElement(StrictMode, null, createElement(Unread))));
await act(() => bus.emit('mail'));
await finish();
