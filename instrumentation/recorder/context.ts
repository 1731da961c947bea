import { version } from '../../package.json';
import type { WireContext } from '../../trace/wire/protocol.ts';
import { redactText } from '../redact/redact-text.ts';
import { timerResolution } from './clock.ts';
import { theHub } from './hub.ts';
import { settings } from './settings.ts';

export function describeContext(): WireContext {
  // Test runners give Node a `document` and a `location`, but its scripts are still files.
  const node = globalThis.process?.versions?.node && !(globalThis.process as { type?: string }).type;
  const directory = node && encodeURI(process.cwd().replaceAll('\\', '/').replace(/^\/?/, '/'));
  return {
    id: theHub().context,
    kind: node ? 'node' : !globalThis.document ? 'worker' : window === window.top ? 'page' : 'frame',
    url: redactText(node ? `file://${directory}/` : (globalThis.location?.href ?? ''), 2000, settings.rules),
    timerResolution: timerResolution(),
    enabled: settings.enabled,
    userAgent: node ? `Node.js ${process.versions.node}` : globalThis.navigator?.userAgent,
    libraryVersion: version,
    redaction: settings.redaction,
  };
}
