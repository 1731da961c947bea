import { once } from 'node:events';
import { join } from 'node:path';
import { startExpress } from '../../stacks/harness/express-server.mjs';
import { connect, REQUESTS_PER_VISIT, visitShop } from '../../stacks/harness/play-express.mjs';
import { bundleProbe } from './bundle-probe.mjs';

const REQUESTS_PER_ROUND = 200;
const ROUNDS_PER_THOUSAND = 1000 / REQUESTS_PER_ROUND;

function expressCase(child, client) {
  const ended = once(child, 'exit').then(() => []);
  async function ask(request) {
    child.send(request);
    const [message] = await Promise.race([once(child, 'message'), ended]);
    if (!message) throw new Error('The express app ended during the benchmark.');
    return message.answer;
  }
  async function serveRound(counting) {
    await ask({ type: 'begin', counting });
    for (let sent = 0; sent < REQUESTS_PER_ROUND; sent += REQUESTS_PER_VISIT) await visitShop(client);
    return ask({ type: 'end' });
  }
  return {
    round: async () => (await serveRound(false)).milliseconds * ROUNDS_PER_THOUSAND,
    async count() {
      const { kept, meanPayload } = await serveRound(true);
      return { kept: kept * ROUNDS_PER_THOUSAND, meanPayload };
    },
    inspect: (method, params) => ask({ type: 'inspect', method, params }),
  };
}

/** Starts a server for each of `tracings`. The client runs here, so its time is not counted. */
export async function openExpressCases({ tracings, folder, defer }) {
  const probe = await bundleProbe('node-probe.js', join(folder, 'node-probe.mjs'));
  const cases = {};
  for (const tracing of tracings) {
    const { url, child, kill } = await startExpress(tracing, { probe });
    defer(kill);
    const client = connect(url);
    defer(client.close);
    cases[tracing] = expressCase(child, client);
  }
  return cases;
}
