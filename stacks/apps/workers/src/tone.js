import { silence } from './silence.js';

registerProcessor(
  'tone',
  class extends AudioWorkletProcessor {
    process() {
      return silence();
    }
  },
);
