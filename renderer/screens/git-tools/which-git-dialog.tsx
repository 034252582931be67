import { type ReactElement, useState } from 'react';
import { create } from 'zustand';
import type { GitChoice } from '../../../app/api/contract';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { Badge } from '../../ui/badge';
import { Callout, ProblemCallout } from '../../ui/callout';
import { InfoDialog } from '../../ui/info-dialog';
import { Option } from '../../ui/option';

const useShown = create(() => false);

export function showWhichGitDialog(): void {
  useShown.setState(true);
}

/** Chooses between the bundled Git and the installed one. */
export function WhichGitDialog(): ReactElement | null {
  return useShown() ? <Choices /> : null;
}

function Choices(): ReactElement {
  const [changes, setChanges] = useState(0);
  const { latest, problem } = useQuery('git.choices', {}, changes);
  const option = (git: GitChoice, title: string): ReactElement | undefined => {
    if (!latest) return;
    const { choices, chosen, inUse, named } = latest;
    const choice = choices[git];
    return (
      <Option
        group="git"
        title={
          <>
            {title} {!named && git === inUse && <Badge tone="green">in use</Badge>}
          </>
        }
        checked={!named && git === chosen}
        disabled={Boolean(named) || 'fault' in choice}
        onChange={() => attempt(call('git.choose', { git }).finally(() => setChanges((n) => n + 1)))}
      >
        {'fault' in choice ? choice.fault : `Version ${choice.version}, at ${choice.path}`}
      </Option>
    );
  };
  return (
    <InfoDialog
      title="Which Git to use"
      description="Respin’s own takes the settings and tools of your installed one. Choose yours if the two still disagree."
      width={540}
      onClose={() => useShown.setState(false)}
    >
      {option('bundled', 'Respin’s own Git')}
      {option('installed', 'The installed Git')}
      {latest?.named && <Callout tone="amber" title={`RESPIN_GIT is set, so Respin uses ${latest.named}.`} />}
      {latest && !latest.named && latest.chosen !== latest.inUse && (
        <Callout tone="amber" title="Restart Respin to switch. Your plan is kept." />
      )}
      {problem && <ProblemCallout problem={problem} />}
    </InfoDialog>
  );
}
