import { selectorOf } from '../capture/element-label.ts';
import { now } from './clock.ts';
import type { Interaction } from './records.ts';
import type { Settings } from './settings.ts';
import { hasDocument, listen } from './stream/hub.ts';

/** The DOM events that begin an interaction, and what it is called. A click with no press is made by a key. */
const BEGINNINGS = new Map([
  ['pointerdown', 'click'],
  ['click', 'click'],
  ['keydown', 'keydown'],
  ['submit', 'submit'],
]);

/** Those that are a later part of the latest one, if it is of this kind. */
const SEQUELS = {
  click: 'mousedown touchstart pointerup mouseup touchend click dblclick auxclick contextmenu input change',
  keydown: 'keypress beforeinput input keyup change',
};

/** These come with no press before them too, as when text is dropped or filled in, so they have to follow soon. */
const EDITS = /input|change/;
const EDIT_DELAY = 1_000_000;

const CONTROLS = 'button,a,input,select,textarea,label,summary,[role=button]';

/** Tells which click, key or submit the browser is handling. It reads no key and no value. */
export class Interactions {
  readonly #settings: Settings;
  readonly #nextId: () => number;
  #latest: Interaction | undefined;
  /** The DOM event of it that came last, which the tracer must not keep alive. */
  #event: WeakRef<Event> | undefined;

  constructor(settings: Settings, nextId: () => number) {
    this.#nextId = nextId;
    this.#settings = settings;
  }

  /** `window.event` would not do: it is unset while a listener inside a shadow tree runs. */
  get current(): Interaction | undefined {
    if (this.#event?.deref()?.eventPhase) return this.#latest;
    this.#event = undefined;
    return undefined;
  }

  watch(): void {
    if (!hasDocument()) return;
    const types = new Set([...BEGINNINGS.keys(), ...Object.values(SEQUELS).join(' ').split(' ')]);
    for (const type of types) listen(globalThis, type, this.#notice);
    // The first bus is often made by a handler.
    const underWay = Reflect.get(globalThis, 'event') as Event | undefined;
    if (underWay && types.has(underWay.type)) this.#notice(underWay);
  }

  readonly #notice = (event: Event): void => {
    // An event that a handler sets off, as with `requestSubmit`, belongs to the one being handled.
    if (!event.isTrusted || this.current || !this.#settings.enabled) return;
    try {
      if (!this.#isSequel(event)) {
        const type = BEGINNINGS.get(event.type);
        if (type === undefined) return;
        this.#latest = this.#begin(type, event.composedPath());
      }
      this.#event = new WeakRef(event);
    } catch {
      // Its publishes belong to no interaction.
    }
  };

  #isSequel({ type, detail }: Event & { detail?: unknown }): boolean {
    const latest = this.#latest;
    if (!latest || (type === 'click' && detail === 0)) return false;
    if (EDITS.test(type) && now() - latest.time > EDIT_DELAY) return false;
    return SEQUELS[latest.type as keyof typeof SEQUELS]?.split(' ').includes(type) ?? false;
  }

  #begin(type: string, path: EventTarget[]): Interaction {
    // A submit does not leave the shadow tree of its form.
    for (const step of path) if (step instanceof ShadowRoot) listen(step, 'submit', this.#notice);
    const elements = path.filter((step) => step instanceof Element);
    const target = elements.find((element) => element.matches(CONTROLS)) ?? elements[0];
    return {
      id: this.#nextId(),
      type,
      target: target ? this.#settings.redactName(selectorOf(target)) : 'document',
      time: now(),
      draftedIn: undefined,
    };
  }
}
