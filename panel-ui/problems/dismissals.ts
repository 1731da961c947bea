import { savedSetting, type Settings } from '../state/settings.ts';

/** Beyond this, the oldest come back. */
const MAX_DISMISSED = 2000;

export function setDismissed({ dismissed }: Settings, identity: string, isDismissed: boolean): void {
  // Another DevTools window may have saved some since this one opened.
  const others = (savedSetting('dismissed') ?? dismissed.value).filter((each) => each !== identity);
  dismissed.value = isDismissed ? [...others, identity].slice(-MAX_DISMISSED) : others;
}
