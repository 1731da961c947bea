import { computed, signal } from '@preact/signals';
import type { Outcome, SiteStatus, SiteTracing } from '../../panel-ui/site/site-tracing.ts';
import { messageOf } from '../../trace/source/failure.ts';
import { thisBrowser } from '../browsers/this-browser.ts';
import { isRepeatable, nameOf } from './bus-expression.ts';
import {
  describePage,
  hasValue,
  type InspectedPage,
  onNavigated,
  reloadPage,
  traceInPage,
  whyNoPage,
} from './inspected-page.ts';
import { obstacleAt } from './site-obstacle.ts';
import { addSite, isSiteTraced, removeSite } from './site-scripts.ts';

/** No event tells of a page that is closed to extensions, of another window's switch, or of a bus being made. */
const LOOK_EVERY = 500;

interface RememberedBus {
  readonly origin: string;
  readonly expression: string;
  /** The load of the page in which it was last tried. */
  triedIn: InspectedPage['loadedAt'];
}

async function statusOf(page: InspectedPage | undefined): Promise<SiteStatus> {
  if (!page) return { kind: 'unavailable', reason: await whyNoPage() };
  const reason = obstacleAt(page.url);
  if (reason !== undefined) return { kind: 'unavailable', reason };
  const origin = thisBrowser.sites.siteOf(page.url);
  return { kind: (await isSiteTraced(origin)) ? 'on' : 'off', origin };
}

/** Follows the inspected tab from site to site, for as long as the panel lives. */
export class InspectedSite implements SiteTracing {
  readonly status = signal<SiteStatus>({ kind: 'unknown' });
  readonly outcome = signal<Outcome | undefined>(undefined);
  readonly remembered = computed(() => this.#busesHere().map(({ expression }) => expression));
  readonly #origin = signal<string | undefined>(undefined);
  readonly #buses = signal<readonly RememberedBus[]>([]);
  #page: InspectedPage | undefined;

  constructor() {
    onNavigated(() => void this.#look());
    void this.#keepLooking();
  }

  describeSwitch(origin: string): string {
    return thisBrowser.sites.describeSwitch(origin);
  }

  async switchOn(origin: string): Promise<void> {
    await this.#attempt(`${origin} is not traced.`, async () => {
      await addSite(origin);
      reloadPage();
    });
  }

  async switchOff(origin: string): Promise<void> {
    await this.#attempt(`Switching off ${origin} failed.`, async () => {
      await removeSite(origin);
      reloadPage();
    });
  }

  async traceBus(expression: string): Promise<void> {
    if (expression === '') {
      this.outcome.value = { failed: true, text: 'Give an expression for a bus, such as app.bus.' };
      return;
    }
    const name = nameOf(expression);
    await this.#attempt(`${name} is not traced.`, async () => {
      await traceInPage(expression);
      const page = await describePage();
      const remembers = page !== undefined && isRepeatable(expression);
      if (remembers) {
        this.forget(expression);
        const bus = { origin: page.url.origin, expression, triedIn: page.loadedAt };
        this.#buses.value = [...this.#buses.value, bus];
      }
      const until = remembers
        ? 'and again after each reload while DevTools is open'
        : 'until the page is left';
      this.outcome.value = { failed: false, text: `${name} is traced from now on, ${until}.` };
    });
  }

  forget(expression: string): void {
    const forgotten = this.#busesHere().find((bus) => bus.expression === expression);
    this.#buses.value = this.#buses.value.filter((bus) => bus !== forgotten);
    this.dismissOutcome();
  }

  dismissOutcome(): void {
    this.outcome.value = undefined;
  }

  #busesHere(): RememberedBus[] {
    return this.#buses.value.filter(({ origin }) => origin === this.#origin.value);
  }

  async #attempt(failure: string, step: () => Promise<void>): Promise<void> {
    this.dismissOutcome();
    try {
      await step();
    } catch (error) {
      this.outcome.value = { failed: true, text: `${failure} ${messageOf(error)}` };
    }
  }

  async #keepLooking(): Promise<void> {
    await this.#look();
    setTimeout(() => void this.#keepLooking(), LOOK_EVERY);
  }

  async #look(): Promise<void> {
    try {
      const page = await describePage();
      const before = this.#page;
      this.#page = page;
      // One silence may be only a navigation.
      if (!page && before) return;
      if (page?.loadedAt !== before?.loadedAt) this.dismissOutcome();
      this.#origin.value = page?.url.origin;
      const status = await statusOf(page);
      if (JSON.stringify(status) !== JSON.stringify(this.status.value)) this.status.value = status;
      if (page) await this.#traceRemembered(page);
    } catch (error) {
      // As when the extension is reloaded under the panel.
      this.status.value = { kind: 'unavailable', reason: messageOf(error) };
    }
  }

  async #traceRemembered({ loadedAt }: InspectedPage): Promise<void> {
    for (const bus of this.#busesHere()) {
      if (bus.triedIn === loadedAt || !(await hasValue(bus.expression))) continue;
      bus.triedIn = loadedAt;
      await this.#attempt(`${nameOf(bus.expression)} is not traced.`, () => traceInPage(bus.expression));
    }
  }
}
