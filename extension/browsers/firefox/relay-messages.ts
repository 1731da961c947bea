/** Between DevTools and the background page. One port, the line, carries all the ports of a tab, each by its id. */

/** A line's name is this and then the tab's id. */
export const LINE_PREFIX = 'pubscope-line:';

/** In either direction. */
export type PortNews = { type: 'message'; id: number; message: unknown } | { type: 'closed'; id: number };

export type FromRelay =
  | PortNews
  | { type: 'opened'; id: number; name: string; sender: chrome.runtime.MessageSender };
