// Bundled and loaded into the express app's process, where it attaches an inspector and a reader.
import { Session } from 'node:inspector/promises';
import { attachReader } from '../page/reader.js';
import { tally } from './tally.js';

const session = new Session();
session.connect();
await session.post('Runtime.enable');
await session.post('Debugger.enable');

let batches;
let startedAt;
const flush = attachReader((batch) => batches?.push(batch));

const REQUESTS = {
  begin({ counting }) {
    flush();
    batches = counting ? [] : undefined;
    startedAt = process.cpuUsage();
  },
  end() {
    flush();
    const { user, system } = process.cpuUsage(startedAt);
    return { milliseconds: (user + system) / 1000, ...(batches && tally(batches)) };
  },
  inspect: ({ method, params }) => session.post(method, params),
};

process.on('message', async (request) => process.send({ answer: await REQUESTS[request.type](request) }));
