import { useState, type ReactElement } from 'react';
import { mergeStepId } from '../../../app/model/combine/merge-plan';
import { shortRef } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { usePlan } from '../../state/plan';
import { Option } from '../../ui/option';
import { Stage } from './guide';
import { useJob } from './use-job';

export function SaveTest(): ReactElement {
  const { scope, placements } = usePlan();
  const [name, setName] = useState(
    placements[0] ? shortRef(placements[0].ref) : `test-merge/${shortRef(scope.branch)}`,
  );
  const job = useJob();
  const place = (ref: string | null): void =>
    editPlan((plan) => ({
      ...plan,
      placements: ref ? [{ ref, from: null, to: { kind: 'step', id: mergeStepId } }] : [],
    }));
  const toggle = (): void =>
    placements.length
      ? place(null)
      : job.start('Checking the name', async () => place(await call('branches.freeName', { name })));
  return (
    <Stage title="Keep the result?">
      <input
        className="field"
        aria-label="Name of the new branch"
        spellCheck={false}
        disabled={placements.length > 0}
        value={name}
        onChange={(event) => setName(event.target.value)}
      />
      <Option
        type="checkbox"
        group="save"
        checked={placements.length > 0}
        onChange={toggle}
        title="Save it as this new branch"
      >
        To build it, or to show a maintainer how you settled the conflicts.
      </Option>
      {job.status}
    </Stage>
  );
}
