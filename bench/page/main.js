import { publishMemory, subscriptionMemory } from './memory.js';
import { payloadSizes } from './payload-sizes.js';
import { publishCosts } from './publish-costs.js';

const MEASUREMENTS = { publishCosts, payloadSizes, publishMemory, subscriptionMemory };

const report = (outcome) => fetch('/', { method: 'POST', body: JSON.stringify(outcome) });

void MEASUREMENTS[location.search.slice(1)]().then(
  (result) => report({ result }),
  (error) => report({ error: error.stack }),
);
