/** The panel as a page of its own: what `pubscope view` and `pubscope run` serve, and what an HTML export holds. */
import { EMBEDDED_TRACE } from '../../trace/convert/to-html.ts';
import { liveHost } from '../live/live-host.ts';
import { renderPanel } from '../render-panel.tsx';
import { systemTheme } from '../styles/system-theme.ts';

const script = document.currentScript!.textContent;
const embedded = document.getElementById(EMBEDDED_TRACE)?.textContent;
document.body.replaceChildren();

renderPanel(document.body, {
  theme: systemTheme(),
  viewerScript: async () => script,
  ...(embedded === undefined && liveHost()),
  ...(embedded && { file: new File([embedded], 'trace.json') }),
});
