declare const scheduler: { postTask?(task: () => void, options: { priority: string }): Promise<void> };

export const DEFERRED = {
  // A microtask, unlike an animation frame, runs in a hidden tab and in Node, and never misses a paint.
  ui: (task: () => void): void => queueMicrotask(task),
  background(task: () => void): void {
    // `postTask` would turn an error into a rejection; from a microtask it is reported as uncaught.
    if (typeof scheduler === 'object' && scheduler.postTask) {
      void scheduler.postTask(() => queueMicrotask(task), { priority: 'background' });
    } else setTimeout(task);
  },
};
