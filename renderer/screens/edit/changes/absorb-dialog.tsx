import { useState, type ReactElement } from 'react';
import { count, show } from '../../../../app/model/text/show';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlanInEngine } from '../../../state/edit-plan';
import { call } from '../../../state/engine/client';
import { useQuery } from '../../../state/engine/use-query';
import { usePlan } from '../../../state/plan';
import { ProblemCallout } from '../../../ui/callout';
import { Checkbox } from '../../../ui/checkbox';
import { FormDialog } from '../../../ui/form-dialog';
import { withTick } from '../../../ui/ticked';
import { Working } from '../../../ui/working';
import { HunkView } from './hunk-view';

export function AbsorbDialog({ work }: DialogProps<'absorb'>): ReactElement {
  const [skip, setSkip] = useState<string[]>([]);
  const { data, problem, loading } = useQuery('changes.absorb', { plan: usePlan(), work, skip: [] });
  const taken = data?.proposals.filter(({ key, target }) => target && !skip.includes(key)).length ?? 0;
  return (
    <FormDialog
      title={work.staged ? 'Absorb the staged changes' : 'Absorb uncommitted changes'}
      description="Each change goes into the commit that last changed those lines. Your files on disk stay as they are."
      width={760}
      confirm={`Absorb ${count(taken, 'change')}`}
      whyNot={!taken && 'Tick a change that has a commit to go into.'}
      aside={loading && <Working doing="Tracing the changes" />}
      onClose={closeEditDialog}
      onConfirm={() => editPlanInEngine(async (plan) => (await call('changes.absorb', { plan, work, skip })).plan)}
    >
      {problem && <ProblemCallout problem={problem} />}
      {data?.proposals.map(({ key, path, hunk, target, reason }) => (
        <section key={key} className="hunk">
          <header className="cluster">
            <Checkbox
              checked={!!target && !skip.includes(key)}
              disabled={!target}
              onChange={(on) => setSkip(withTick(skip, key, !on))}
            >
              <span>
                {show(path)}
                {hunk && `, line ${hunk.line}`}{' '}
                {target ? (
                  <>
                    goes into <strong>{target.subject}</strong>
                  </>
                ) : (
                  <span className="muted">stays uncommitted: {reason}</span>
                )}
              </span>
            </Checkbox>
          </header>
          {hunk && <HunkView hunk={hunk} />}
        </section>
      ))}
    </FormDialog>
  );
}
