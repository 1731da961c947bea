import { version } from '../../../package.json';
import type { WireContext } from '../../../trace/wire/protocol.ts';
import { redactText } from '../../redact/redact-text.ts';
import { timerResolution } from '../clock.ts';
import type { Settings } from '../settings.ts';
import { theHub } from './hub.ts';

type Realm = Pick<WireContext, 'kind' | 'url' | 'userAgent'>;

/** Test runners give Node a `document` and a `location`, but its scripts are still files. Electron sets `type`. */
function isNode(): boolean {
  const host = globalThis.process as (NodeJS.Process & { type?: string }) | undefined;
  return Boolean(host?.versions?.node) && !host?.type;
}

function nodeRealm(): Realm {
  const path = process.cwd().replaceAll('\\', '/').replace(/^\/?/, '/');
  const directory = encodeURI(path).replace(/[?#]/g, encodeURIComponent);
  return { kind: 'node', url: `file://${directory}/`, userAgent: `Node.js ${process.versions.node}` };
}

function browserKind(): Realm['kind'] {
  if (!globalThis.document) return 'worker';
  return window === window.top ? 'page' : 'frame';
}

const browserRealm = (): Realm => ({
  kind: browserKind(),
  url: globalThis.location?.href ?? '',
  userAgent: globalThis.navigator?.userAgent,
});

export function describeContext({
  enabled,
  thins,
  countsLibrariesUnasked,
  rules,
  redaction,
  advice,
}: Settings): WireContext {
  const { kind, url, userAgent } = isNode() ? nodeRealm() : browserRealm();
  return {
    id: theHub().context,
    kind,
    name: theHub().name,
    url: redactText(url, 2000, rules),
    timerResolution: timerResolution(),
    enabled,
    thin: thins,
    // A reader keeps a field that a later batch leaves out, so its trace says that some part was counted.
    countsLibraries: countsLibrariesUnasked || undefined,
    userAgent,
    libraryVersion: version,
    redaction,
    advice: [...advice],
  };
}
