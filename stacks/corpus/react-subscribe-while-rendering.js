// Expects subscription-leak. A component subscribes in its body, and so on each render.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { act, createElement, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { finish, hasBug } from './lib/program.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const bus = traceEmitter(mitt());

function Price() {
  const [price, setPrice] = useState(0);
  if (hasBug) bus.on('quote', (quote) => setPrice(quote)); // faulty
  useEffect(() => {
    if (hasBug) return;
    bus.on('quote', setPrice);
    return () => bus.off('quote', setPrice);
  }, []);
  return price;
}

await act(() => createRoot(document.getElementById('app')).render(createElement(Price)));
for (const quote of [10, 11]) await act(() => bus.emit('quote', quote));
await finish();
