import type { PublishRecord } from '../../trace/store/records.ts';
import { isReadableScript, unmappedReason } from '../widgets/site-link.tsx';

/** Says once why sites of a publish are unmapped, for those who cannot point at a tooltip. */
export function UnmappedNotes({ publish }: { publish: PublishRecord }) {
  const notes = new Set<string>();
  const subscribed = publish.deliveries.map(({ subscription }) => subscription.stack.site);
  for (const site of [
    publish.stack.site,
    ...subscribed,
    ...publish.stack.sites.filter(({ library }) => !library),
  ]) {
    const reason = site && unmappedReason(site);
    if (reason) notes.add(`${isReadableScript(site) ? '* ' : ''}Unmapped: ${reason}`);
  }
  return (
    <>
      {[...notes].map((note) => (
        <p key={note} class="muted unmapped-note">
          {note}
        </p>
      ))}
    </>
  );
}
