import { useState } from 'react';
import { type ConflictFile, mergeableFile } from '../../../app/model/conflict/conflict';
import { projectKindOf } from '../../../app/model/projects/kinds';
import type { SettingRow } from '../../../app/model/projects/settings';
import { useQuery } from '../../state/engine/use-query';
import { type ProjectView, ViewSwitch } from '../project/setting-parts';
import type { ConflictItem } from './conflict-source';
import { Note, type Surround } from './frame';
import type { Loaded } from './use-edited-file';

interface SettingsView extends Pick<Surround, 'viewSwitch' | 'notice'> {
  isLoading: boolean;
  /** Null while the file is to be shown as text. */
  settings: { file: ConflictFile; proposed: SettingRow[] } | null;
}

/** Whether a conflict is shown as settings. Where somebody has worked on the text, that comes first. */
export function useSettingsView(item: ConflictItem, loaded: Loaded): SettingsView {
  const file = projectKindOf(item.conflict.path) && mergeableFile(item.conflict);
  const { data, loading } = useQuery('project.merge', file && { file, choices: {} });
  const [chosen, setChosen] = useState<ProjectView>();
  if (!file || !data) return { isLoading: loading, settings: null };
  if ('reason' in data)
    return {
      isLoading: false,
      settings: null,
      notice: <Note>This project file is merged as text. {data.reason}</Note>,
    };

  const opened = loaded.kind === 'text' ? loaded.file.opened : null;
  const isFinishedOnDisk = opened?.resumed && opened.regions.every(({ kind }) => kind !== 'conflict');
  const hasTextWork = item.answer ? !item.bySettings : !!opened?.work || isFinishedOnDisk;
  const view = chosen ?? (hasTextWork ? 'text' : 'settings');
  const passesOverText = view === 'settings' && (hasTextWork || opened?.resumed);
  return {
    isLoading: false,
    settings: view === 'settings' ? { file, proposed: data } : null,
    viewSwitch: <ViewSwitch value={view} onChange={setChosen} />,
    notice: passesOverText && (
      <Note tone="amber">
        The settings start from the two sides. Edits made to the text are under Text, and are not used here.
      </Note>
    ),
  };
}
