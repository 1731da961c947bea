// Expects collateral-unsubscribe. An effect's clean-up names only the event, on a socket that components share.
import './lib/dom.js';
import { createServer } from 'node:http';
import { traceEmitter } from 'pubscope';
import { createElement, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { finish, hasBug } from './lib/program.js';

const http = createServer();
new Server(http).on('connection', (peer) =>
  peer.on('say', (text, done) => {
    peer.emit('chat', text);
    done();
  }),
);
await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
const socket = traceEmitter(io(`http://127.0.0.1:${http.address().port}`));

function Unread() {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const countOne = () => setCount((before) => before + 1);
    socket.on('chat', countOne);
    return () => socket.off('chat', countOne);
  }, []);
  return count;
}

function Room() {
  const [last, setLast] = useState('');
  useEffect(() => {
    const show = (text) => setLast(text);
    socket.on('chat', show);
    return () => (hasBug ? socket.off('chat') : socket.off('chat', show)); // faulty
  }, []);
  return last;
}

const root = createRoot(document.querySelector('#app'));
const render = (isInRoom) =>
  flushSync(() =>
    root.render(createElement('main', null, createElement(Unread), isInRoom && createElement(Room))),
  );
render(true);
await socket.emitWithAck('say', 'hello');
render(false);
await socket.emitWithAck('say', 'anyone?');
await finish();
