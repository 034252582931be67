import { type ReactElement, useState } from 'react';
import { create } from 'zustand';
import type { Role } from '../../../app/api/contract';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { InfoDialog } from '../../ui/info-dialog';

const useShown = create(() => false);

export function showRegisterDialog(): void {
  useShown.setState(true);
}

/** Registers Respin with Git, as its sequence editor and its merge tool. */
export function RegisterDialog(): ReactElement | null {
  return useShown() ? <Choices /> : null;
}

function Choices(): ReactElement {
  const [changes, setChanges] = useState(0);
  const { latest, problem, loading } = useQuery('tool.registered', {}, changes);
  const close = (): void => useShown.setState(false);
  const box = (role: Role, text: string, command: string): ReactElement => (
    <Checkbox
      checked={latest?.[role] ?? false}
      disabled={loading && !latest}
      onChange={(wanted) => attempt(call('tool.register', { role, wanted }).finally(() => setChanges((n) => n + 1)))}
    >
      {text} <code className="muted">{command}</code>
    </Checkbox>
  );
  return (
    <InfoDialog
      title="Use Respin from Git"
      description="The first two change your global Git settings. Unticking one puts back what you had before."
      width={540}
      onClose={close}
    >
      {box('edit-todo', 'Open the list of a rebase in Respin', 'git rebase -i')}
      {box('mergetool', 'Resolve conflicts in Respin', 'git mergetool')}
      <DriverChoice />
      {problem && <ProblemCallout problem={problem} />}
    </InfoDialog>
  );
}

/** Shown only while a repository is open. */
function DriverChoice(): ReactElement | null {
  const [changes, setChanges] = useState(0);
  const { latest } = useQuery('project.hasDriver', {}, changes);
  if (latest === undefined) return null;
  const set = (wanted: boolean): void =>
    attempt(call('project.setDriver', { wanted }).finally(() => setChanges((n) => n + 1)));
  return (
    <Checkbox checked={latest} onChange={set}>
      In this repository, merge IDE project files by their settings <code className="muted">git pull</code>
    </Checkbox>
  );
}
