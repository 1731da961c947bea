// Expects race. The answer to a short query comes after that to the longer one, and replaces it.
import './lib/dom.js';
import { setTimeout as delay } from 'node:timers/promises';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const field = traceEmitter(document.createElement('input'));
const answers = [];
let pending;

async function suggest() {
  if (!hasBug) pending?.abort();
  pending = new AbortController();
  const answer = delay(field.value.length === 1 ? 200 : 10, field.value, { signal: pending.signal });
  answers.push(answer);
  try {
    document.title = await answer;
  } catch (error) {
    if (error.name !== 'AbortError') throw error;
  }
}
field.addEventListener('input', suggest); // faulty

for (const text of ['p', 'pu']) {
  field.value = text;
  field.dispatchEvent(new Event('input'));
}
await Promise.allSettled(answers);
await delay(0);
await finish();
