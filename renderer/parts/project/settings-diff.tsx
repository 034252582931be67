import { FileCheck } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import type { FileChange } from '../../../app/model/git/changes';
import { projectKindOf, projectKinds } from '../../../app/model/projects/kinds';
import type { SettingRow } from '../../../app/model/projects/settings';
import { count } from '../../../app/model/text/show';
import { useQuery } from '../../state/engine/use-query';
import { Empty } from '../../ui/empty';
import { groupsOf } from './setting-groups';
import { type ProjectView, SettingName, SettingsSection, SettingValue, ViewSwitch } from './setting-parts';

/** A change to a project file as settings, with `children`, its text, a click away. Any other file is just its text. */
export function SettingsOrText({
  file: { path, from, to },
  children,
}: {
  file: FileChange;
  children: ReactNode;
}): ReactNode {
  const [view, setView] = useState<ProjectView>('settings');
  const kind = projectKindOf(path);
  const { data, loading } = useQuery('project.compare', kind && from && to ? { path, from, to } : null);
  if (!kind || !data) return loading ? null : children;
  const isText = 'reason' in data;
  return (
    <>
      <div className="settings-bar">
        <span className="muted clip grow" title={isText ? data.reason : undefined}>
          {isText ? `Shown as text. ${data.reason}` : projectKinds[kind].title}
        </span>
        {!isText && <ViewSwitch value={view} onChange={setView} />}
      </div>
      {isText || view === 'text' ? children : <SettingsDiff rows={data} />}
    </>
  );
}

function SettingsDiff({ rows }: { rows: SettingRow[] }): ReactElement {
  if (!rows.length)
    return (
      <Empty icon={FileCheck} title="No setting changes">
        Only the layout, the order or internal numbers differ.
      </Empty>
    );
  const own = rows.filter(({ verdict }) => verdict === 'own');
  const shared = rows.filter(({ verdict }) => verdict !== 'own');
  const list = (some: SettingRow[]): ReactElement[] =>
    groupsOf(some).map((group) => (
      <tr key={group.key}>
        <SettingName label={group.label} place={group.place} />
        <td>
          {group.rows.map((row) => (
            <Change key={row.id} row={row} />
          ))}
        </td>
      </tr>
    ));
  return (
    <div className="settings-scroll" tabIndex={0} role="group" aria-label="Changes to settings">
      <table className="settings settings-diff">
        <colgroup>
          <col className="settings-names" />
          <col />
        </colgroup>
        <SettingsSection title="Settings and files" note={count(shared.length, 'change')} columns={2}>
          {list(shared)}
        </SettingsSection>
        <SettingsSection title="One computer’s own state" note={count(own.length, 'change')} columns={2} startsFolded>
          {list(own)}
        </SettingsSection>
      </table>
    </div>
  );
}

function Change({ row: { values } }: { row: SettingRow }): ReactElement {
  if (values.base === null || values.applied === null) {
    const isAdded = values.base === null;
    return (
      <div>
        <span className="setting-verb" data-added={isAdded}>
          {isAdded ? 'added' : 'removed'}
        </span>{' '}
        <SettingValue value={values.applied ?? values.base} absent="" />
      </div>
    );
  }
  return (
    <div>
      <SettingValue value={values.base} absent="" /> → <SettingValue value={values.applied} absent="" />
    </div>
  );
}
