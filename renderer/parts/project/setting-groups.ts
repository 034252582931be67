import { groupBy } from '../../../app/model/collections/groups';
import { placeOf, type SettingRow } from '../../../app/model/projects/settings';
import type { Side } from '../../../app/model/conflict/schema';

export interface SettingGroup {
  key: string;
  label: string;
  place: string;
  rows: SettingRow[];
}

/** Entries of one list come together, and every other row stands alone. */
export function groupsOf(rows: readonly SettingRow[]): SettingGroup[] {
  const groups = groupBy(rows, (row) => (row.isEntry ? JSON.stringify([row.label, row.place]) : row.id));
  return [...groups].flatMap(([key, own]) =>
    own[0] ? { key, label: own[0].label, place: placeOf(own[0]), rows: own } : [],
  );
}

/** The side that made the change of a row which needs no decision. */
export const changerOf = ({ values }: SettingRow): Side => (values.applied === values.base ? 'placed' : 'applied');

/** What a side did, as a verb and the value that it is about. */
export function changeOf({ values, isEntry }: SettingRow, side: Side): [verb: string, value: string] {
  const now = values[side];
  if (now === null) return ['removes', values.base ?? ''];
  if (!isEntry) return ['sets', now];
  return [values.base === null ? 'adds' : 'changes to', now];
}
