import { type Conflict, type ConflictFile, mergeableFile } from '../conflict/conflict';
import type { Versions } from '../conflict/region';
import type { Side } from '../conflict/schema';
import { projectKindOf } from './kinds';

/** One thing in a project file on which the two sides differ. */
export interface SettingRow {
  /** The same for the same setting in any version of the file. */
  id: string;
  /** In the IDE's words, such as "Optimisation level". */
  label: string;
  /** From the outside in: a configuration, a tool, a group. */
  place: string[];
  /** An entry is one member of the list that `label` names: a file, a macro, an include folder. */
  isEntry: boolean;
  /** Null where a version does not have it. */
  values: Versions<string | null>;
  /** `asked`: both sides changed it. `kept`: one did. `own`: it is one computer's own state. */
  verdict: 'asked' | 'kept' | 'own';
  /** Whose version the result has. Null while a question is open. */
  taken: Side | null;
}

/** The user's word on rows, by id. */
export type Choices = Readonly<Record<string, Side>>;

/** Why a project file can be treated as text only. */
export interface TextOnly {
  reason: string;
}

export const openQuestions = (rows: readonly SettingRow[]): SettingRow[] => rows.filter(({ taken }) => !taken);

/** Such as "default › XC8 compiler". */
export const placeOf = ({ place }: SettingRow): string => place.join(' › ');

/** The file of a conflict that may be settled unseen. One that .gitattributes calls binary is not. */
export function settleableFile(conflict: Conflict): ConflictFile | null {
  const isText = conflict.kind === 'content' || conflict.kind === 'add/add';
  return isText && projectKindOf(conflict.path) ? mergeableFile(conflict) : null;
}
