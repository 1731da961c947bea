// Expects no-subscriber. A hook makes a bus for each component that calls it, where one shared bus was meant.
import './lib/dom.js';
import { finish, hasBug } from './lib/program.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { act, createElement, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;

const createBus = () => traceEmitter(mitt());
const shared = createBus();
const useBus = () => useState(() => (hasBug ? createBus() : shared))[0];

function Toasts() {
  const bus = useBus();
  useEffect(() => {
    const show = () => {};
    bus.on('toast', show);
    return () => bus.off('toast', show);
  }, [bus]);
  return null;
}

function SaveButton() {
  const bus = useBus();
  const onClick = () => bus.emit('toast', 'Saved'); // faulty
  return createElement('button', { onClick });
}

const page = createElement('main', null, createElement(Toasts), createElement(SaveButton));
await act(() => createRoot(document.querySelector('#app')).render(page));
await act(() => document.querySelector('button').click());
await finish();
