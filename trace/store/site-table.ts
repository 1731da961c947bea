import type { GeneratedFrame, Resolution, ResolveFrame } from '../source/resolution.ts';
import { unmapped } from '../source/unmapped.ts';
import { ownSite } from './own-site.ts';
import type { SiteRecord, StackRecord } from './records.ts';
import { subscribingSite } from './subscribing-site.ts';
import { RECORD_WEIGHT } from './weights.ts';

export const EMPTY_STACK: StackRecord = { id: 0, sites: [], site: null };

const MAX_RESOLVING_WEIGHT = 20_000_000;

const siteWeight = (key: string, { generated }: SiteRecord): number =>
  RECORD_WEIGHT + key.length * 2 + (generated?.name.length ?? 0) + (generated?.hostText?.length ?? 0);
const stackWeight = (key: string): number => RECORD_WEIGHT + key.length * 2;

/** Frames with one key are one site. */
export function siteKey(frame: GeneratedFrame): string {
  const place = `${frame.hash ?? ''} ${frame.line}:${frame.column} ${frame.url}`;
  return frame.line ? place : `${place} ${frame.code} ${frame.name}`;
}

/** Keeps one record for each distinct site and stack, and has each site resolved once. */
export class SiteTable {
  readonly #sites = new Map<string, SiteRecord>();
  readonly #stacks = new Map<string, StackRecord>();
  /** The stacks whose own site may change when an unresolved site turns out to be a library's. */
  readonly #waiting = new Map<SiteRecord, StackRecord[]>();
  /** The stacks of subscriptions, whose site is chosen by another rule. */
  readonly #subscribing = new WeakSet<StackRecord>();
  readonly #resolving = new Set<Promise<void>>();
  readonly #resolve: ResolveFrame | undefined;
  readonly #onResolved: () => void;
  #nextId = 1;
  /** Of the sites that wait for the resolver, which holds them whatever a sweep forgets. */
  #resolvingWeight = 0;
  /** Roughly the characters it holds. */
  weight = 0;

  constructor(resolve: ResolveFrame | undefined, onResolved: () => void) {
    this.#resolve = resolve;
    this.#onResolved = onResolved;
  }

  get isResolving(): boolean {
    return this.#resolving.size > 0;
  }

  /** Resolves at once and not on demand: after a rebuild, the script and its map are gone. */
  generated(frame: GeneratedFrame, pageUrl: string): SiteRecord {
    const key = siteKey(frame);
    const known = this.#sites.get(key);
    if (known) return known;
    const site = { ...unmapped(frame), id: this.#nextId++, generated: frame, resolving: !!this.#resolve };
    this.#sites.set(key, site);
    const weight = siteWeight(key, site);
    this.weight += weight;
    if (this.#resolvingWeight > MAX_RESOLVING_WEIGHT) {
      Object.assign(site, { resolving: false, reason: 'Too many sites were waiting to be mapped.' });
    } else if (this.#resolve) {
      this.#resolvingWeight += weight;
      this.#waiting.set(site, []);
      const done = this.#resolve(frame, pageUrl).then((resolution) => {
        this.#resolving.delete(done);
        this.#resolvingWeight -= weight;
        this.#settle(site, resolution);
      });
      this.#resolving.add(done);
    }
    return site;
  }

  resolved(resolution: Resolution): SiteRecord {
    return { ...resolution, id: this.#nextId++, resolving: false };
  }

  stack(sites: readonly SiteRecord[], site?: SiteRecord | null): StackRecord {
    if (sites.length === 0 && !site) return EMPTY_STACK;
    const key = `${sites.map(({ id }) => id).join()}${site === undefined ? '' : `@${site?.id}`}`;
    return this.#stacks.get(key) ?? this.#add(key, sites, site === undefined ? ownSite(sites) : site);
  }

  /** The same frames as a subscription's stack, whose site is the line that chose the subscriber. */
  subscribing({ sites }: StackRecord): StackRecord {
    if (sites.length === 0) return EMPTY_STACK;
    const key = `${sites.map(({ id }) => id).join()} subscribing`;
    const stack = this.#stacks.get(key) ?? this.#add(key, sites, subscribingSite(sites));
    this.#subscribing.add(stack);
    return stack;
  }

  async settled(): Promise<void> {
    // zone.js's ES5 build takes a set for an empty list, and this would never end.
    while (this.#resolving.size > 0) await Promise.all([...this.#resolving]);
  }

  /** Forgets all but these stacks and sites. */
  retain(stacks: ReadonlySet<StackRecord>, sites: Iterable<SiteRecord | null>): void {
    const used = new Set(sites);
    for (const [key, stack] of this.#stacks) {
      if (stacks.has(stack)) for (const site of stack.sites) used.add(site);
      else this.#stacks.delete(key);
    }
    for (const [key, site] of this.#sites) if (!used.has(site)) this.#sites.delete(key);
    for (const [site, waiting] of this.#waiting)
      this.#waiting.set(
        site,
        waiting.filter((stack) => stacks.has(stack)),
      );
    this.weight = 0;
    for (const key of this.#stacks.keys()) this.weight += stackWeight(key);
    for (const [key, site] of this.#sites) this.weight += siteWeight(key, site);
  }

  #add(key: string, sites: readonly SiteRecord[], site: SiteRecord | null): StackRecord {
    const stack = { id: this.#nextId++, sites, site };
    this.#stacks.set(key, stack);
    this.weight += stackWeight(key);
    for (const member of sites) this.#waiting.get(member)?.push(stack);
    return stack;
  }

  #settle(site: SiteRecord, resolution: Resolution): void {
    Object.assign(site, { reason: undefined, library: undefined, scriptHash: undefined }, resolution);
    site.resolving = false;
    for (const stack of this.#waiting.get(site) ?? []) {
      stack.site = this.#subscribing.has(stack) ? subscribingSite(stack.sites) : ownSite(stack.sites);
    }
    this.#waiting.delete(site);
    this.#onResolved();
  }
}
