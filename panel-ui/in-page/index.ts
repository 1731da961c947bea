import { signal } from '@preact/signals';
import { Recording } from '../../trace/wire/recording.ts';
import { renderPanel } from '../render-panel.tsx';
import { connectPage } from './connect-page.ts';
import { startResolver } from './start-resolver.ts';

/**
 * Shows the Pubscope panel inside the page, for browsers without the extension. It fills `element`, so give
 * that a height. Returns a function that removes it.
 *
 * @example
 * mountPanel(document.querySelector('#pubscope'));
 */
export function mountPanel(element: Element): () => void {
  if (element?.nodeType !== Node.ELEMENT_NODE) throw new TypeError('pubscope: mountPanel needs an element');
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const theme = signal<'dark' | 'light'>(dark.matches ? 'dark' : 'light');
  const removed = new AbortController();
  dark.addEventListener('change', () => (theme.value = dark.matches ? 'dark' : 'light'), removed);

  // A shadow root keeps the app's styles and the panel's apart.
  const shell = element.appendChild(document.createElement('div'));
  const root = shell.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
  shell.style.height = root.style.height = '100%';

  const reader = `panel-${Math.random().toString(36).slice(2)}`;
  const recording = new Recording(reader, startResolver(removed.signal));
  const unrender = renderPanel(root, { recording, theme });
  connectPage(recording, reader, removed.signal);
  return () => {
    removed.abort();
    unrender();
    shell.remove();
  };
}
