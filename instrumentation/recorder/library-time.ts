import { recorder } from './recorder.ts';
import type { Interaction } from './records.ts';

/** Adds the time of a counted publish of a library's, which no kept publish holds, to its interaction. */
export function addLibraryTime(interaction: Interaction, microseconds: number): void {
  interaction.libraryTime = (interaction.libraryTime ?? 0) + microseconds;
  // One that no batch has mentioned yet takes its time along when a kept publish first does.
  if (interaction.draftedIn === undefined || recorder.draft.has(interaction)) return;
  recorder.draft.addInteraction(interaction);
  recorder.stream.draftChanged();
}
