import { options } from 'preact';
import { Recording } from '../../trace/wire/recording.ts';
import { renderPanel } from '../render-panel.tsx';
import { systemTheme } from '../styles/system-theme.ts';
import { viewerScript } from '../viewer/viewer-script.ts';
import { connectPage } from './connect-page.ts';
import { asPanel, markAsPanel } from './mark-as-panel.ts';
import { startResolver } from './start-resolver.ts';

const renderLater = (render: () => void): void => queueMicrotask(() => asPanel(render));

/**
 * Shows the Pubscope panel inside the page, for browsers without the extension. It fills `element`, so give
 * that a height. Returns a function that removes it.
 *
 * @example
 * mountPanel(document.querySelector('#pubscope'));
 */
export function mountPanel(element: Element): () => void {
  if (element?.nodeType !== Node.ELEMENT_NODE) throw new TypeError('pubscope: mountPanel needs an element');
  const removed = new AbortController();

  // A shadow root keeps the app's styles and the panel's apart.
  const shell = element.appendChild(document.createElement('div'));
  const root = shell.attachShadow({ mode: 'open' }).appendChild(document.createElement('div'));
  markAsPanel(shell);
  shell.style.height = root.style.height = '100%';

  const reader = `panel-${Math.random().toString(36).slice(2)}`;
  const recording = new Recording(reader, startResolver(removed.signal));
  options.debounceRendering = renderLater;
  const unrender = asPanel(() =>
    renderPanel(root, { recording, theme: systemTheme(removed.signal), viewerScript }),
  );
  connectPage(recording, reader, removed.signal);
  return () => {
    removed.abort();
    unrender();
    shell.remove();
  };
}
