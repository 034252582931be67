import { create } from 'zustand';
import type { Oid } from '../../app/model/git/oid';
import { stepId } from '../../app/model/plan/graph';
import type { StepId } from '../../app/model/plan/schema';
import { call } from './engine/client';
import { attempt } from './notices';
import { onlyStep, type Selection } from './selection';

export type ScreenName = 'edit' | 'cleanup' | 'combine' | 'review' | 'timeline';

interface ViewStore {
  screen: ScreenName;
  selection: Selection;
  /** The step whose conflicts fill the window. */
  resolving: StepId | null;
  /** Whether "Review and apply" is open. */
  reviewing: boolean;
  oldestFirst: boolean;
  /** Which history the list shows. `result` has the previewed commits themselves, and so what rules do. */
  side: 'planned' | 'today' | 'result';
  /** Whether the list leaves out all branches but the edited one and its trunk. */
  hidesOthers: boolean;
  search: string;
  /** Whether the selected commit fills the window. */
  isReading: boolean;
}

export const useView = create<ViewStore>(() => ({
  screen: 'edit',
  selection: null,
  resolving: null,
  reviewing: false,
  oldestFirst: false,
  side: 'planned',
  hidesOthers: false,
  search: '',
  isReading: false,
}));

export function showScreen(screen: ScreenName): void {
  useView.setState({ screen, resolving: null });
}

export function selectStep(id: StepId): void {
  useView.setState({ selection: onlyStep(id) });
}

/** Goes to a commit on the Edit screen. */
export function showCommit(oid: Oid): void {
  useView.setState({ screen: 'edit', resolving: null, search: '', selection: onlyStep(stepId(oid)) });
}

export function resolveStep(id: StepId): void {
  useView.setState({ screen: 'edit', resolving: id });
}

export function setOldestFirst(oldestFirst: boolean): void {
  useView.setState({ oldestFirst });
  attempt(call('settings.update', { oldestFirst }));
}
