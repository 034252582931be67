import type { ReactNode } from 'react';
import type { Source } from '../../../app/api/contract';
import type { Conflict } from '../../../app/model/conflict/conflict';
import type { Answer, HunkAnswers, Resolution, Side } from '../../../app/model/conflict/schema';
import type { Oid } from '../../../app/model/git/oid';
import type { Choices } from '../../../app/model/projects/settings';

export interface Heading {
  title: string;
  note: string;
  /** The full name of the branch that this side comes from. */
  branch?: string | null | undefined;
  /** The commit whose file this side is. */
  commit?: Oid | null;
}

/** One conflict, with all that the editor needs to know about where it came from. */
export interface ConflictItem {
  conflict: Conflict;
  answer: Answer | null;
  /** If the answer was given setting by setting: the choices that it took. */
  bySettings?: Choices | undefined;
  headings: Record<Side, Heading>;
  /** Why it arose. */
  why?: ReactNode;
  /** Shortcuts that resolve it in one click. */
  offers?: ReactNode;
  readSource(): Promise<Omit<Source, 'file'>>;
  /** `disk` is what `readSource` gave. */
  resolve(given: Omit<Resolution, 'key'>, disk: Oid | null): void | Promise<void>;
  /** Takes the answer back, where that can be done. */
  reopen?(): void;
}

/** The same editor serves a plan's step, an operation that Git started, and `git mergetool`. This is what differs. */
export interface ConflictSource {
  title: string;
  items: ConflictItem[];
  hunkAnswers: HunkAnswers[];
  back: { label: string; go(): void } | null;
  reassurance: string;
  /** Buttons for the footer. */
  actions?: ReactNode;
  /** Called after the last open conflict is answered. */
  done?(): void;
}
