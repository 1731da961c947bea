// Bundled and added to an app's page once the app is up.
import { attachReader } from '../page/reader.js';
import { PAGE_WORK } from './page-work.js';
import { tally } from './tally.js';

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

window.startProbe = (row) => {
  const { interactions, work, tidyUp } = PAGE_WORK[row]();
  let batches;
  const flush = attachReader((batch) => batches?.push(batch));

  async function timeWork() {
    await nextTask();
    const start = performance.now();
    work();
    // Lets the microtasks that the work queued run inside the timed span.
    await Promise.resolve();
    flush();
    return performance.now() - start;
  }
  function betweenRounds() {
    tidyUp?.();
    flush();
  }
  return {
    async round() {
      const milliseconds = await timeWork();
      betweenRounds();
      return milliseconds / interactions;
    },
    async count() {
      batches = [];
      await timeWork();
      const { kept, meanPayload } = tally(batches);
      batches = undefined;
      betweenRounds();
      return { kept: kept / interactions, meanPayload };
    },
  };
};
