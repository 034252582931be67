import { type ReactElement, useState } from 'react';
import { backFill, backFilledPaths, firstSteps } from '../../../../app/model/plan/back-fill';
import { count, show } from '../../../../app/model/text/show';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { useQuery } from '../../../state/engine/use-query';
import { usePlan } from '../../../state/plan';
import { selectStep } from '../../../state/view';
import { ProblemCallout } from '../../../ui/callout';
import { FormDialog } from '../../../ui/form-dialog';
import { Segmented } from '../../../ui/segmented';
import { Working } from '../../../ui/working';
import { FileTree } from './file-tree';

/** With no more files than this, every folder starts open. */
const fewFiles = 40;

export function BackFillDialog({ path }: DialogProps<'back-fill'>): ReactElement {
  const given = usePlan();
  // Someone who comes from a file of one commit is at work on this plan's commits.
  const [reach, setReach] = useState<'history' | 'plan'>(path ? 'plan' : 'history');
  const widens = reach === 'history' && given.scope.base !== null;
  const widened = useQuery('plan.startAt', widens ? { plan: given, start: null } : null);
  const plan = widens ? widened.data : given;
  const first = plan ? firstSteps(plan) : [];
  const [oldest] = first;
  const arrivals = useQuery('files.arrivals', plan && oldest ? { plan, from: oldest.id } : null);
  const { data } = arrivals;
  const problem = widened.problem ?? arrivals.problem;
  const [chosen, setChosen] = useState(path ? [path] : []);
  const [filter, setFilter] = useState('');
  const filledAlready = plan && backFilledPaths(plan);
  const late =
    data?.filter(
      (arrival) =>
        (first.length > 1 || arrival.step !== oldest?.id) &&
        !filledAlready?.has(arrival.path) &&
        (!arrival.generated || arrival.path === path),
    ) ?? [];
  const files = late.flatMap((arrival) =>
    chosen.includes(arrival.path) && !arrival.replaces ? { path: arrival.path, entry: arrival.entry } : [],
  );
  const matching = late.filter((arrival) => show(arrival.path).toLowerCase().includes(filter.toLowerCase()));
  const listed = matching.map(({ path: each, subject, replaces }) => ({
    path: each,
    note: replaces ? `was there, as ${show(replaces)}` : `first in “${subject}”`,
    disabled: !!replaces,
  }));

  return (
    <FormDialog
      title="Files that should have been there from the start"
      description="Each goes into every earlier commit, as it was when it was first committed. The final files stay the same."
      width={620}
      confirm={`Add ${files.length ? count(files.length, 'file') : 'files'} from the start`}
      whyNot={!files.length && 'Tick a file first.'}
      aside={(widened.loading || arrivals.loading) && <Working doing="Looking" />}
      onClose={closeEditDialog}
      onConfirm={() => {
        if (!plan || !oldest) return;
        editPlan(() => backFill(plan, files));
        selectStep(oldest.id);
      }}
    >
      {problem && <ProblemCallout problem={problem} />}
      {given.scope.base && (
        <div>
          <Segmented
            label="The start"
            value={reach}
            onChange={setReach}
            options={[
              ['history', 'From the very first commit'],
              ['plan', 'From the plan’s oldest commit'],
            ]}
          />
        </div>
      )}
      <input
        autoFocus
        className="field"
        style={{ flex: 'none' }}
        type="search"
        aria-label="Find a file"
        placeholder="Find a file"
        value={filter}
        onChange={({ target }) => setFilter(target.value)}
      />
      <div className="stack tight">
        <FileTree
          key={filter}
          files={listed}
          ticked={chosen}
          onTick={setChosen}
          startsOpen={(folder) => !!filter || listed.length <= fewFiles || !!path?.startsWith(folder)}
        />
        {data && !matching.length && (
          <p className="muted">{filter ? 'No file of that name was added later.' : 'No file was added later.'}</p>
        )}
      </div>
    </FormDialog>
  );
}
