/** A listener that a bus was given. */
export interface Wrapping {
  readonly listener: object;
  /** The start of the text of the listener, or of its `handleEvent`. */
  readonly source: string;
  /** Present on an `EventTarget`. */
  readonly dom?: DomListening | undefined;
}

export interface DomListening {
  readonly target: object;
  readonly type: string;
  readonly capture: boolean;
  /** The third argument of `addEventListener`, while that call lasts. */
  readonly options?: unknown;
}

/** The app's function behind a wrapper. */
export interface Handler {
  readonly subscriber: object;
  /** Its `this`. */
  readonly context?: unknown;
  /** Where the framework knows better than the function. */
  readonly name?: string | undefined;
  /** `subscriber` is still the framework's, and the app's function is out of reach. */
  readonly isHidden?: boolean;
}

/** Undefined for a listener that is not this framework's wrapper. It runs no code of the app's. */
export type Framework = (wrapping: Wrapping) => Handler | undefined;
