import type { CauseVia } from '../format.ts';
import { fileName } from '../source/readable-location.ts';
import { delayAfter } from '../store/causes.ts';
import type { EventRecord, InteractionRecord, PublishRecord, SiteRecord } from '../store/records.ts';
import { formatDuration } from './format.ts';

export const eventName = (event: EventRecord): string => event.name || '(empty name)';

/** The emitter's name. An event class is its own bus and needs none. */
export const busName = ({ busType }: EventRecord): string => (busType.kind === 'emitter' ? busType.name : '');

/** As `click button#save`. */
export const interactionName = ({ type, target }: InteractionRecord): string => `${type} ${target}`;

/** As `async +12 ms`. `resolution` is the clock's step. */
export function viaText(via: CauseVia, delay: number, resolution: number): string {
  const time = formatDuration(delay, resolution);
  return `${via} ${time.startsWith('<') ? time : `+${time}`}`;
}

/** The same for one publish. Undefined if its cause was on the stack, and with no delay if that is not in the trace. */
export function viaTextOf(publish: PublishRecord): string | undefined {
  const { cause, causeVia, bus } = publish;
  if (!causeVia || !cause) return causeVia;
  return viaText(causeVia, delayAfter(cause, publish), bus.context.timerResolution);
}

/** Only an event class is sure to see every call: an emitter's listeners can be reached past its traced methods. */
export const noCallsText = ({ busType }: EventRecord): string =>
  busType.kind === 'event' ? 'never called' : 'no calls seen';

export const siteName = (site: SiteRecord | null): string =>
  site ? site.name || '(anonymous)' : '(no stack)';

export const publisherName = (publish: PublishRecord): string => siteName(publish.stack.site);

/** For a site with no file. One with a `code` is a definition, which was looked for in the scripts. */
export const noPosition = (code: string | undefined): string => (code ? '(not found)' : '(native)');

/** As `cart.ts:18`. A generated position needs its column, since a bundle may be one line. */
export function shortPosition({ file, line, column, mapped, code }: SiteRecord): string {
  const name = fileName(file) || (file ? '(index)' : '(unknown)');
  if (line === 0) return file ? name : noPosition(code);
  return mapped ? `${name}:${line}` : `${name}:${line}:${column}`;
}

export const fullPosition = ({ file, line, column }: SiteRecord): string => `${file}:${line}:${column}`;
