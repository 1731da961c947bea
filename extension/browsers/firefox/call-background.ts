import type { Answer, BackgroundCalls, Call } from './background-calls.ts';

/** A message wakes the background page if it is suspended. */
export async function callBackground<Name extends keyof BackgroundCalls>(
  name: Name,
  ...args: Parameters<BackgroundCalls[Name]>
): Promise<Awaited<ReturnType<BackgroundCalls[Name]>>> {
  const call: Call = { name, args };
  const answer = (await chrome.runtime.sendMessage(call)) as Answer;
  if ('failure' in answer) throw new Error(answer.failure);
  return answer.value as Awaited<ReturnType<BackgroundCalls[Name]>>;
}
