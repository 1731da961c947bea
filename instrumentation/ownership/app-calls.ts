/**
 * The rewrite ends each of the app's calls to a method such as `emit`, `on` or `off` with one of these, spread as its
 * last argument. A note that no traced method takes is left for the next, which then records a little more than it had to.
 */

export type CallRole = 'publish' | 'subscribe' | 'unsubscribe';

const NO_ARGUMENTS: readonly never[] = [];

/** Whether the app has just called a method in each role. */
export const appCalled: Record<CallRole, boolean> = { publish: false, subscribe: false, unsubscribe: false };

export function appCalls(role: CallRole): readonly never[] {
  appCalled[role] = true;
  return NO_ARGUMENTS;
}

/** Whether the app made this call. The answer is given once. */
export function takeAppCall(role: CallRole): boolean {
  const wasCalled = appCalled[role];
  appCalled[role] = false;
  return wasCalled;
}
