// Children through execa: a pipe, a failure, messages, a kill, a missing command and an environment of their own.
import { EventEmitter } from 'node:events';
import { execa, execaSync } from 'execa';

const jobs = new EventEmitter();
jobs.on('app:ended', (name, { stdout, exitCode, signal, code }) =>
  console.log(name, { stdout, exitCode, signal, code }),
);
const lenient = execa({ reject: false });
const node = (code, options) => lenient(process.execPath, ['-e', code], options);

jobs.emit('app:ended', 'piped', await node('console.log("hat")').pipe('tr', ['a-z', 'A-Z']));
jobs.emit('app:ended', 'failed', await node('process.exitCode = 3'));
jobs.emit('app:ended', 'missing', await lenient('no-such-command'));
jobs.emit('app:ended', 'bare', execaSync('/usr/bin/env', { extendEnv: false, env: { SHOP: 'open' } }));

const echo = node('process.on("message", (order) => process.send({ ...order, at: new Date(0) }))', {
  ipc: true,
});
await echo.sendMessage({ items: new Set(['hat']) });
console.log(await echo.getOneMessage());
echo.kill();
jobs.emit('app:ended', 'killed', await echo);
