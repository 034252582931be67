import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { type Diagnosis, teamProfileName } from '../../../app/model/cleanup/types';
import { show } from '../../../app/model/text/show';
import { call } from '../../state/engine/client';
import { notify } from '../../state/notices';
import { usePlanPart } from '../../state/plan';
import { Button } from '../../ui/button';
import { FormDialog } from '../../ui/form-dialog';
import { correctionsOf, followCorrected } from './corrections';
import type { Rules } from './use-rules';

interface CorrectionsBarProps {
  diagnosis: Diagnosis;
  rules: Rules;
  /** The diagnosis is then out of date. */
  onSaved(): void;
}

/** Offers to save the verdicts that the user has corrected. */
export function CorrectionsBar({ diagnosis, rules, onSaved }: CorrectionsBarProps): ReactElement | null {
  const { stay } = usePlanPart('scope');
  const [asking, setAsking] = useState(false);
  const current = useDeferredValue(rules.rules);
  const corrections = useMemo(() => correctionsOf(current, diagnosis), [current, diagnosis]);
  const total = corrections.remove.length + corrections.keep.length;
  if (!total && !asking) return null;

  async function save(): Promise<void> {
    await call('cleanup.saveCorrections', corrections);
    const corrected = await call('cleanup.diagnose', { stay });
    rules.edit(followCorrected(diagnosis, corrected), corrected);
    onSaved();
    notify({ tone: 'green', title: `Saved in ${teamProfileName}`, text: 'Commit that file to share it.' });
  }

  return (
    <div className="map-tools corrections cluster">
      <span className="muted clip grow">Your ticks differ from Respin’s verdicts.</span>
      <Button onClick={() => setAsking(true)}>Save as the team’s profile…</Button>
      {asking && (
        <FormDialog
          title="Save as the team’s profile"
          description={`These go into ${teamProfileName}, in the project’s top folder. Once you commit that file, Respin judges the same way in every clone.`}
          confirm="Save"
          whyNot={!total && 'No verdict has been corrected.'}
          onConfirm={save}
          onClose={() => setAsking(false)}
        >
          <Patterns title="Goes" patterns={corrections.remove} />
          <Patterns title="Stays" patterns={corrections.keep} />
        </FormDialog>
      )}
    </div>
  );
}

function Patterns({ title, patterns }: { title: string; patterns: readonly string[] }): ReactElement | null {
  if (!patterns.length) return null;
  return (
    <>
      <h3>{title}</h3>
      <pre className="glimpse mono" tabIndex={0} role="group" aria-label={title}>
        {show(patterns.join('\n'))}
      </pre>
    </>
  );
}
