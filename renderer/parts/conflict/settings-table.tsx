import type { ReactElement } from 'react';
import { openQuestions, placeOf, type SettingRow } from '../../../app/model/projects/settings';
import { count } from '../../../app/model/text/show';
import type { Side } from '../../../app/model/conflict/schema';
import { Checkbox } from '../../ui/checkbox';
import { changeOf, changerOf, groupsOf, type SettingGroup } from '../project/setting-groups';
import { SettingName, SettingsSection, SettingValue } from '../project/setting-parts';
import type { Heading } from './conflict-source';
import { paneNames } from './wording';

interface Props {
  rows: SettingRow[];
  headings: Record<Side, Heading>;
  onChoose(id: string, side: Side): void;
}

const sides = ['placed', 'applied'] as const;
const other = (side: Side): Side => (side === 'placed' ? 'applied' : 'placed');

/** The two sides' changes to a project file: first the questions, then what needed none. */
export function SettingsTable({ rows, headings, onChoose }: Props): ReactElement {
  const having = (wanted: SettingRow['verdict']): SettingRow[] => rows.filter(({ verdict }) => verdict === wanted);
  const open = openQuestions(rows).length;

  const choice = (row: SettingRow): ReactElement => (
    <tr key={row.id}>
      <SettingName label={row.label} place={placeOf(row)} />
      <td className="muted">
        <SettingValue value={row.values.base} absent="not there" />
      </td>
      {sides.map((side) => (
        <td key={side}>
          <label className="setting-choice">
            <input
              type="radio"
              name={row.id}
              aria-label={`${row.label}: ${row.values[side] ?? 'removed'} (${paneNames[side].toLowerCase()})`}
              checked={row.taken === side}
              onChange={() => onChoose(row.id, side)}
            />
            <SettingValue value={row.values[side]} absent={row.values.base === null ? 'not there' : 'removed'} />
          </label>
        </td>
      ))}
    </tr>
  );
  const tick = (row: SettingRow, side: Side): ReactElement => {
    const [verb, value] = changeOf(row, side);
    return (
      <Checkbox key={row.id} checked={row.taken === side} onChange={(on) => onChoose(row.id, on ? side : other(side))}>
        <span className={row.taken === side ? undefined : 'setting-left-out'}>
          {verb} <SettingValue value={value} absent="" />
        </span>
      </Checkbox>
    );
  };
  const kept = ({ key, label, place, rows: own }: SettingGroup): ReactElement => (
    <tr key={key}>
      <SettingName {...{ label, place }} />
      <td className="muted">
        {own[0]?.isEntry === false && <SettingValue value={own[0].values.base} absent="not there" />}
      </td>
      {sides.map((side) => (
        <td key={side}>{own.filter((row) => changerOf(row) === side).map((row) => tick(row, side))}</td>
      ))}
    </tr>
  );

  return (
    <div className="settings-scroll">
      <table className="settings" aria-label="Settings">
        <colgroup>
          <col className="settings-names" />
          <col className="settings-original" />
          <col span={2} />
        </colgroup>
        <thead>
          <tr>
            <th scope="col" className="muted">
              Setting
            </th>
            <th scope="col" className="muted">
              Before either
            </th>
            {sides.map((side) => (
              <th key={side} scope="col">
                <div className="cluster">
                  <span className="merge-role" data-role={side}>
                    {paneNames[side]}
                  </span>
                  <strong className="clip" title={headings[side].title}>
                    {headings[side].title}
                  </strong>
                </div>
                <small className="clip">{headings[side].note}</small>
              </th>
            ))}
          </tr>
        </thead>
        <SettingsSection title="Both changed these" note={open ? `${open} to decide` : 'all decided'} columns={4}>
          {having('asked').map(choice)}
        </SettingsSection>
        <SettingsSection title="Changes that go together" note="untick one to leave it out" columns={4}>
          {groupsOf(having('kept')).map(kept)}
        </SettingsSection>
        <SettingsSection
          title="One computer’s own state"
          note={`${count(having('own').length, 'setting')} of programmers, debuggers and the IDE`}
          columns={4}
          startsFolded
        >
          {having('own').map(choice)}
        </SettingsSection>
      </table>
      {!rows.length && (
        <p className="empty muted">The two sides have the same settings, and differ only in how they are written.</p>
      )}
    </div>
  );
}
