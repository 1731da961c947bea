import type { InteractionRecord } from '../store/records.ts';
import type { Filter } from './compile-filter.ts';

/** The publishes of one interaction, and only the subscribers that they reached. A thinned run names no interaction. */
export const interactionFilter = (interaction: InteractionRecord): Filter => ({
  publish: (publish) => publish.interaction === interaction,
  run: () => 'none',
  subscription: () => false,
  recipient: () => true,
});
