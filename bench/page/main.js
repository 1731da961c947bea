import { publishMemory, subscriptionMemory } from './memory.js';
import { payloadSizes } from './payload-sizes.js';
import { markedCosts, publishCosts } from './publish-costs.js';

const MEASUREMENTS = { publishCosts, markedCosts, payloadSizes, publishMemory, subscriptionMemory };

const report = (outcome) => fetch('/', { method: 'POST', body: JSON.stringify(outcome) });

const input = JSON.parse(decodeURIComponent(location.hash.slice(1)));

void MEASUREMENTS[location.search.slice(1)](input).then(
  (result) => report({ result }),
  (error) => report({ error: error.stack }),
);
