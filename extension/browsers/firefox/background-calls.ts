import type { Request } from '../../port-messages.ts';
import type { Target } from '../browser.ts';
import { siteRegistry } from '../site-registry.ts';

/** What the background page does for DevTools, which has no `tabs`, `permissions` or `scripting` in Firefox. */
export const BACKGROUND_CALLS = {
  ...siteRegistry,
  sendToTab: (tabId: number, request: Request, target: Target): Promise<unknown> =>
    chrome.tabs.sendMessage(tabId, request, target),
  hasAccess: (pattern: string): Promise<boolean> => chrome.permissions.contains({ origins: [pattern] }),
};

export type BackgroundCalls = typeof BACKGROUND_CALLS;

export interface Call {
  readonly name: keyof BackgroundCalls;
  readonly args: unknown[];
}

export type Answer = { value: unknown } | { failure: string };
