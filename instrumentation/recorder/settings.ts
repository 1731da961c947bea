import type { Payload } from '../capture/capture-payload.ts';
import type { CaptureSettings } from '../capture/capture.ts';
import { LargeObjects } from '../capture/large-objects.ts';
import { DEFAULT_LIMITS, type Limits } from '../options/limits.ts';
import { remembering } from '../options/remembering.ts';
import { redactLabel } from '../redact/redact-text.ts';
import type { Rules } from '../redact/rules.ts';
import { now } from './clock.ts';
import type { Bus, Delivery, Publish } from './records.ts';
import type { CallSite } from './stacks/raw-frames.ts';

export interface Log {
  publish(publish: Publish, payload: Payload): void;
  delivery(delivery: Delivery): void;
}

/** What `configure` and the readers have asked for. Whoever changes a field calls `revise`. */
export class Settings {
  /** Goes up with every change, so that a decision can be kept until then. */
  revision = 0;
  enabled = true;
  stackDepth = 10;
  limits: Readonly<Limits> = DEFAULT_LIMITS;
  ignores: ((event: string) => boolean) | undefined;
  /** Events that a panel asked not to capture. */
  muted: readonly string[] = [];
  /** The app's option. */
  thin = false;
  /** Whether a panel asked for the same. */
  thinForReader = false;
  /** Whether a panel asked for libraries' own traffic to be recorded. */
  librariesForReader = false;
  /** Set by a set-up whose code is rewritten: whether a function with this text is written in the app. */
  isAppFunction: ((text: string) => boolean) | undefined;
  rules: readonly Rules[] = [];
  describe: CaptureSettings['describe'];
  /** What does not fit under these settings. */
  largeObjects = new LargeObjects(now);
  /** The `redact` option as a trace describes it. */
  redaction: Record<string, unknown> | undefined;
  /** What tracing has found that it cannot see, each with the line that mends it. */
  advice: readonly string[] = [];
  /** Set by `configure`, so that an app that never calls it bundles no logger. */
  log: Log | undefined;
  /** Set by a host that rewrites scripts as they load: gives a frame its place in the file. */
  correctSite: ((site: CallSite) => CallSite) | undefined;
  /** Set by the same host: gives a function's text as the file has it. */
  correctText: ((text: string) => string) | undefined;
  #redactName = this.#nameRedactor();

  get thins(): boolean {
    return this.thin || this.thinForReader;
  }

  /** Whether a library's own publishes are only counted, after a few samples of each event. */
  get countsLibraries(): boolean {
    return this.countsLibrariesUnasked && !this.librariesForReader;
  }

  /** The same while no reader asks for them, as none has yet when the app starts. */
  get countsLibrariesUnasked(): boolean {
    return this.thin && !!this.isAppFunction && this.stackDepth > 0;
  }

  revise(): void {
    this.revision++;
    this.largeObjects = new LargeObjects(now);
    this.#redactName = this.#nameRedactor();
  }

  /** The app has switched it off, so not even its subscriptions are reported. */
  isIgnored(event: string): boolean {
    return !this.enabled || (this.ignores !== undefined && this.ignores(event));
  }

  isCaptured(event: string): boolean {
    return !this.isIgnored(event) && !this.muted.includes(event);
  }

  /** For names, which are short and come again and again. */
  redactName(name: string): string {
    return this.#redactName(name);
  }

  /** For the payloads and errors of one bus, which may have rules of its own. */
  forBus({ rules }: Bus): CaptureSettings {
    if (!rules) return this;
    const { limits, describe, largeObjects } = this;
    return { limits, describe, largeObjects, rules: [...this.rules, rules] };
  }

  #nameRedactor(): (name: string) => string {
    return remembering((name) => redactLabel(name, this.rules));
  }
}
