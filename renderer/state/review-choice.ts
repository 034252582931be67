import { create } from 'zustand';
import type { Oid } from '../../app/model/git/oid';

export type Side = 'before' | 'after';

/** A history to compare the branch with, other than the branch itself as it is today. */
export interface Against {
  branch: string;
  tip: Oid;
  label: string;
}

interface Choice {
  against: Against | null;
  selected: { side: Side; oid: Oid } | null;
  /** Which part of the selected commit is shown, if the user asked for one. */
  part: 'difference' | 'files' | 'log' | null;
}

/** What the user is looking at in Review. It is kept while they visit other screens. */
export const useChoice = create<Choice>(() => ({ against: null, selected: null, part: null }));

export function select(side: Side, oid: Oid, part: Choice['part'] = null): void {
  useChoice.setState({ selected: { side, oid }, part });
}
