// Expects subscription-leak. An effect with no clean-up runs again when its room changes.
import './lib/dom.js';
import mitt from 'mitt';
import { traceEmitter } from 'pubscope';
import { act, createElement, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { finish, hasBug } from './lib/program.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
const bus = traceEmitter(mitt());

function Chat({ room }) {
  const [last, setLast] = useState('');
  useEffect(() => {
    bus.on('line', (text) => setLast(room + text)); // faulty
  }, [room]);
  return last;
}

function MendedChat({ room }) {
  const [last, setLast] = useState('');
  useEffect(() => {
    const show = (text) => setLast(room + text);
    bus.on('line', show);
    return () => bus.off('line', show);
  }, [room]);
  return last;
}

const root = createRoot(document.getElementById('app'));
for (const room of ['lobby', 'help']) {
  await act(() => root.render(createElement(hasBug ? Chat : MendedChat, { room })));
  await act(() => bus.emit('line', 'hello'));
}
await finish();
