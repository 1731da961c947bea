import type { PanelState } from './panel-state.ts';

/**
 * Renders the calling component again when records change. A component that reads any signal is skipped while its
 * props stay the same, so its parent's rendering is not enough.
 */
export const useRevision = (state: PanelState): number => state.revision.value;
