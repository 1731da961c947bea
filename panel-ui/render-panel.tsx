import { render } from 'preact';
import type { Host } from './host.ts';
import { Panel } from './shell/panel.tsx';
import { PanelState } from './state/panel-state.ts';
import { adoptStyles } from './styles/adopt-styles.ts';

/** Fills `element`, which needs a height and may be in a shadow root. Returns a function that removes the panel. */
export function renderPanel(element: HTMLElement, host: Host): () => void {
  const removeStyles = adoptStyles(element);
  const state = new PanelState(host);
  render(<Panel state={state} fillsPage={element === element.ownerDocument.body} />, element);
  return () => {
    render(null, element);
    state.dispose();
    removeStyles();
  };
}
