import type { ComponentType } from 'preact';
import { GraphView } from '../graph/graph-view.tsx';
import { ProblemsBadge, ProblemsView } from '../problems/problems-view.tsx';
import type { PanelState, TabId } from '../state/panel-state.ts';
import { SubscribersView } from '../subscribers/subscribers-view.tsx';
import { TimelineView } from '../timeline/timeline-view.tsx';

export interface View {
  readonly id: TabId;
  readonly label: string;
  /** Mounted at its first visit and then kept, so it should idle while `state.tab` names another. */
  readonly Content: ComponentType<{ state: PanelState }>;
  /** Follows the label, as a count does. */
  readonly Badge?: ComponentType<{ state: PanelState }>;
}

export const VIEWS: readonly View[] = [
  { id: 'timeline', label: 'Timeline', Content: TimelineView },
  { id: 'graph', label: 'Graph', Content: GraphView },
  { id: 'subscribers', label: 'Subscribers', Content: SubscribersView },
  { id: 'problems', label: 'Problems', Content: ProblemsView, Badge: ProblemsBadge },
];
