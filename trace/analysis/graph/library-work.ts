import type { StackRecord } from '../../store/records.ts';

const ASKS_FOR_IT =
  /(^|\.)\$?(on|one|once|bind|(listen|subscribe|watch|observe|when|use|emit|fire|trigger|publish|dispatch)\w*|(add|prepend)\w*Listener)$/;

/**
 * Whether a library published or subscribed of its own accord, as `L.map()` does and `view.listenTo()` does not.
 * A handler's own file is not known, so this goes by the library call that the app made, and doubt favours the app.
 */
export function isLibraryWork({ sites }: StackRecord): boolean {
  const own = sites.findIndex((site) => !site.library && site.line > 0);
  if (own === -1) return sites.some((site) => site.library);
  return own >= 2 && !ASKS_FOR_IT.test(sites[own - 1]!.name);
}
