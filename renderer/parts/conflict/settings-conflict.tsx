import { type ReactElement, useEffect, useState } from 'react';
import type { ConflictFile } from '../../../app/model/conflict/conflict';
import type { Answer } from '../../../app/model/conflict/schema';
import { type Choices, openQuestions, type SettingRow } from '../../../app/model/projects/settings';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Button } from '../../ui/button';
import { hasCommandKey } from '../../ui/keys';
import { Frame, Note, type Surround } from './frame';
import { SettingsTable } from './settings-table';

interface Props extends Surround {
  file: ConflictFile;
  /** As they are before any choice. */
  proposed: SettingRow[];
  choices: Choices;
  setChoices(choices: Choices): void;
  resolve(given: { answer: Answer; bySettings: Choices }): Promise<void>;
  onCount(undecided: number): void;
}

/** A project file that is merged setting by setting. */
export function SettingsConflict({
  file,
  proposed,
  choices,
  setChoices,
  resolve,
  onCount,
  ...surround
}: Props): ReactElement {
  const { item } = surround;
  const hasChosen = Object.keys(choices).length > 0;
  const { data, latest, problem } = useQuery('project.merge', hasChosen ? { file, choices } : null);
  const [saving, setSaving] = useState(false);

  // A choice shows at once. The engine's answer can add a question that it brings up.
  const known = hasChosen && latest && !('reason' in latest) ? latest : proposed;
  const rows = known.map((row) => ({ ...row, taken: choices[row.id] ?? row.taken }));
  const open = openQuestions(rows).length;
  const trouble = data && 'reason' in data ? data.reason : problem?.message;
  const isReady = !open && !trouble && !saving && (!hasChosen || !!data);
  useEffect(() => onCount(open), [onCount, open]);

  function finish(): void {
    if (!isReady) return;
    setSaving(true);
    const saved = call('project.finish', { file, choices }).then((answer) => resolve({ answer, bySettings: choices }));
    attempt(saved.finally(() => setSaving(false)));
  }

  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!hasCommandKey(event) || event.key !== 'Enter') return;
      event.preventDefault();
      event.stopPropagation();
      finish();
    };
    addEventListener('keydown', onKey, true);
    return () => removeEventListener('keydown', onKey, true);
  });

  function startAgain(): void {
    setChoices({});
    if (item.answer) item.reopen?.();
  }

  const buttons = (
    <>
      <Button disabled={!hasChosen && !item.answer} onClick={startAgain}>
        Start this file again
      </Button>
      <Button variant="primary" large whyNot={!isReady && 'Choose a value for each open setting.'} onClick={finish}>
        Mark resolved
      </Button>
    </>
  );
  const hint = item.answer
    ? 'This file is resolved. A change counts once you mark it resolved again.'
    : 'Every other byte of the file stays as it is.';
  return (
    <Frame {...surround} {...{ buttons, hint }} tools={<span className="grow" />}>
      {trouble && <Note tone="red">{trouble} Choose otherwise, or resolve the file as text.</Note>}
      <SettingsTable
        rows={rows}
        headings={item.headings}
        onChoose={(id, side) => setChoices({ ...choices, [id]: side })}
      />
    </Frame>
  );
}
