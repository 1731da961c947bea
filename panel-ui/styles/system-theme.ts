import { type ReadonlySignal, signal } from '@preact/signals';

/** The system's theme, followed until `until` aborts. */
export function systemTheme(until?: AbortSignal): ReadonlySignal<'dark' | 'light'> {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const current = () => (dark.matches ? 'dark' : 'light');
  const theme = signal<'dark' | 'light'>(current());
  dark.addEventListener('change', () => (theme.value = current()), until && { signal: until });
  return theme;
}
