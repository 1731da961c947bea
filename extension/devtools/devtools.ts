import { loadSettings } from '../../panel-ui/state/settings.ts';
import { restoreSites } from '../site/site-scripts.ts';
import { offerBacklog, recordBacklog } from './backlog.ts';

const { preserveLog, muted, thin } = loadSettings();
offerBacklog(preserveLog.value ? recordBacklog(muted.value, thin.value) : () => []);

// Firefox reads a path with no leading slash from this page's folder.
void chrome.devtools.panels.create('Pubscope', '/extension/icons/icon-32.png', '/extension/panel/panel.html');
void restoreSites();
