import { rest } from './rest.ts';

/** Calls `resume` later, unless the returned function is called first. */
export type Wait = (resume: () => void) => () => void;

export const afterMs =
  (delay: number): Wait =>
  (resume) => {
    const timer = setTimeout(resume, delay);
    return () => clearTimeout(timer);
  };

/** A hidden panel gets no frames, so work that waits for one stands still there. */
export const nextFrame: Wait = (resume) => {
  const frame = requestAnimationFrame(resume);
  return () => cancelAnimationFrame(frame);
};

/** Keeps its speed in a hidden panel. */
export const afterRest: Wait = (resume) => {
  let cancelled = false;
  void rest().then(() => {
    if (!cancelled) resume();
  });
  return () => {
    cancelled = true;
  };
};
