export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Settles as `promise` does, or with `undefined` if it rejects or is still pending after `ms`. */
export function orNothing<T>(promise: Promise<T>, ms: number): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), ms);
    void promise.then(resolve, () => resolve(undefined)).finally(() => clearTimeout(timer));
  });
}
