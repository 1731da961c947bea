/** The first steps of recording a publish, for adapters. After a fault there is no publish, and the app goes on. */
import { beginPublish, resumePublish } from '../recorder/publish.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Bus, Publish, PublishOwner, Site } from '../recorder/records.ts';
import { eventName } from './event-name.ts';

export function beginIfCaptured(bus: Bus, key: unknown, payload: unknown[], site: Site): Publish | undefined {
  return beginNamed(bus, eventName(key), payload, site);
}

/** `event` is already redacted. */
export function beginNamed(
  bus: Bus,
  event: string,
  payload: unknown[],
  site: Site,
  owner?: PublishOwner,
): Publish | undefined {
  try {
    return recorder.settings.isCaptured(event) ? beginPublish(bus, event, payload, site, owner) : undefined;
  } catch {
    return undefined;
  }
}

export function resumed(publish: Publish): Publish | undefined {
  try {
    resumePublish(publish);
    return publish;
  } catch {
    return undefined;
  }
}
