import { useState } from 'react';
import { type ConflictFile, mergeableFile } from '../../../app/model/conflict/conflict';
import type { SavedChoices } from '../../../app/model/conflict/work-schema';
import { projectKindOf } from '../../../app/model/projects/kinds';
import type { Choices, SettingRow } from '../../../app/model/projects/settings';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { ProblemCallout } from '../../ui/callout';
import { type ProjectView, ViewSwitch } from '../project/setting-parts';
import type { ConflictItem } from './conflict-source';
import { blobOf } from './edited-file';
import { Note, type Surround } from './frame';
import type { Loaded } from './use-edited-file';

interface SettingsView extends Pick<Surround, 'viewSwitch' | 'notice'> {
  isLoading: boolean;
  /** Null while the file is to be shown as text. */
  settings: { file: ConflictFile; proposed: SettingRow[]; choices: Choices; setChoices(choices: Choices): void } | null;
}

/** Whether a conflict is shown as settings. Where somebody has worked on the text, that comes first. */
export function useSettingsView(item: ConflictItem, loaded: Loaded): SettingsView {
  const file = projectKindOf(item.conflict.path) && mergeableFile(item.conflict);
  const { data, loading } = useQuery('project.merge', file && { file, choices: {} });
  const [chosen, setChosen] = useState<ProjectView>();
  const stored = useQuery('project.readChoices', file && { file });
  const [made, setMade] = useState<SavedChoices>();
  if (!file || !data || stored.loading) return { isLoading: loading || stored.loading, settings: null };
  if (stored.problem) return { isLoading: false, settings: null, notice: <ProblemCallout problem={stored.problem} /> };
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
  const [saved, answer] = [made ?? stored.data, blobOf(item.answer)];
  // An answer that came later, such as by "Accept all", shows the choices that it took.
  const choices = (saved?.answer === answer ? saved.choices : (item.bySettings ?? saved?.choices)) ?? {};
  const setChoices = (next: Choices): void => {
    const work: SavedChoices = { version: 1, answer, choices: next };
    setMade(work);
    attempt(call('project.keepChoices', { file, saved: work }));
  };
  const passesOverText = view === 'settings' && (hasTextWork || opened?.resumed);
  return {
    isLoading: false,
    settings: view === 'settings' ? { file, proposed: data, choices, setChoices } : null,
    viewSwitch: <ViewSwitch value={view} onChange={setChosen} />,
    notice: passesOverText && (
      <Note tone="amber">
        The settings start from the two sides. Edits made to the text are under Text, and are not used here.
      </Note>
    ),
  };
}
