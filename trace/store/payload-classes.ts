/**
 * Gives the classes in payloads their original names. The page writes one that may be minified as `t#CODE`, with
 * its fingerprint. A tag is matched from its opening brace, which the app's own data cannot imitate.
 */
import { classNameAt } from '../source/definitions/names-at.ts';
import type { PublishRecord, SiteRecord } from './records.ts';
import type { SiteTable } from './site-table.ts';

const TAG = String.raw`(\{"\$type":"\w+",(?:"limit":"\w+",)?"class":)"([^"\\#]*)`;
const CODE = String.raw`(\w+\.\w+\.\w+)`;
const AS_SENT = new RegExp(`${TAG}#${CODE}"`, 'g');
const AS_EXPORTED = new RegExp(`${TAG}","classCode":"${CODE}"`, 'g');

/** It lies in a minified script whose map may yet be supplied. */
const awaitsMap = (site: SiteRecord): boolean => !site.mapped && site.line > 0 && site.excerpt === undefined;

interface Waiting {
  readonly sent: string;
  readonly sites: ReadonlyMap<string, SiteRecord>;
}

export class PayloadClasses {
  readonly #sites: SiteTable;
  readonly #waiting = new Map<PublishRecord, Waiting>();

  constructor(sites: SiteTable) {
    this.#sites = sites;
  }

  /** For a publish whose payload is still as the page sent it. */
  name(publish: PublishRecord, pageUrl: string): void {
    const sent = publish.payload;
    if (!sent.includes('#')) return;
    const sites = new Map<string, SiteRecord>();
    for (const [, , name = '', code] of sent.matchAll(AS_SENT)) {
      const frame = { name, code, url: '', line: 0, column: 0 };
      sites.set(`${name} ${code}`, this.#sites.generated(frame, pageUrl));
    }
    if (sites.size === 0) return;
    write(publish, { sent, sites });
    if (isResolving(sites)) this.#waiting.set(publish, { sent, sites });
  }

  /** Call it once sites have resolved. Returns the characters by which payloads grew. */
  rename(): number {
    let growth = 0;
    for (const [publish, waiting] of this.#waiting) {
      if (isResolving(waiting.sites)) continue;
      const before = publish.payload.length;
      write(publish, waiting);
      growth += publish.payload.length - before;
      this.#waiting.delete(publish);
    }
    return growth;
  }

  forget(publish: PublishRecord): void {
    this.#waiting.delete(publish);
  }

  clear(): void {
    this.#waiting.clear();
  }
}

const isResolving = (sites: Waiting['sites']): boolean => [...sites.values()].some((site) => site.resolving);

function write(publish: PublishRecord, { sent, sites }: Waiting): void {
  publish.payload = sent.replace(AS_SENT, (_, tag: string, name: string, code: string) => {
    const site = sites.get(`${name} ${code}`)!;
    const shown = tag + JSON.stringify(classNameAt(site) ?? name);
    return awaitsMap(site) ? `${shown},"classCode":"${code}"` : shown;
  });
  const unmapped = [...sites.values()].filter(awaitsMap);
  if (unmapped.length > 0) publish.classSites = unmapped;
}

/** The same for a payload from a file. `names` has the original for each minified name and code, as in `t CODE`. */
export function renameExportedClasses(payload: unknown, names: ReadonlyMap<string, string>): unknown {
  const json = JSON.stringify(payload);
  const renamed = json.replace(AS_EXPORTED, (whole, tag: string, name: string, code: string) => {
    const original = names.get(`${name} ${code}`);
    return original === undefined ? whole : tag + JSON.stringify(original);
  });
  return renamed === json ? payload : JSON.parse(renamed);
}
