import { signal } from '@preact/signals';
import { renderPanel } from '../../panel-ui/render-panel.tsx';
import { viewerScript } from '../../panel-ui/viewer/viewer-script.ts';
import { connectResolver } from '../../trace/source/connect-resolver.ts';
import { Recording } from '../../trace/wire/recording.ts';
import { thisBrowser } from '../browsers/this-browser.ts';
import { takeBacklog } from '../devtools/backlog.ts';
import { READER } from '../port-messages.ts';
import { InspectedSite } from '../site/inspected-site.ts';
import { connectTab } from './connect-tab.ts';
import { preparePause } from './evaluate.ts';

const toTheme = (name: string): 'dark' | 'light' => (name === 'dark' ? 'dark' : 'light');
const theme = signal(toTheme(chrome.devtools.panels.themeName));
thisBrowser.onThemeChanged((name) => (theme.value = toTheme(name)));

const resolver = new Worker(new URL('./resolver-worker.ts', import.meta.url), { type: 'module' });
const recording = new Recording(READER, connectResolver(resolver, thisBrowser.scripts));

const startLayoutWorker = (): Worker =>
  new Worker(new URL('../../panel-ui/graph/layout/layout-worker.ts', import.meta.url), { type: 'module' });

// The panel applies the saved settings, such as muted events, before the page is asked for anything.
renderPanel(document.body, {
  recording,
  site: new InspectedSite(),
  theme,
  openSite: thisBrowser.openSite,
  settingsPage: thisBrowser.settingsPage,
  preparePause: () => preparePause(recording.urls),
  startLayoutWorker,
  viewerScript,
});
for (const { url, batches } of await takeBacklog()) recording.replay(url, batches);
connectTab(recording);
