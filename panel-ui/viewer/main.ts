/** The panel with no app: what `pubscope view` serves, and what an HTML export holds. */
import { EMBEDDED_TRACE } from '../../trace/convert/to-html.ts';
import { renderPanel } from '../render-panel.tsx';
import { systemTheme } from '../styles/system-theme.ts';

const script = document.currentScript!.textContent;
const embedded = document.getElementById(EMBEDDED_TRACE)!.textContent;
document.body.replaceChildren();

renderPanel(document.body, {
  theme: systemTheme(),
  viewerScript: async () => script,
  ...(embedded && { file: new File([embedded], 'trace.json') }),
});
