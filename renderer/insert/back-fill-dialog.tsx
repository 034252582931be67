import { Fragment, useState, type ReactElement } from 'react';
import { layOut } from '../../app/plan/graph';
import { addPatch } from '../../app/plan/patches';
import { count, show } from '../../app/text/show';
import { useQuery } from '../api/use-query';
import { startAfter } from '../edit/rescope';
import { attempt } from '../stores/notices';
import { editPlan, usePlan } from '../stores/plan';
import { endTask, type TaskOf } from '../stores/task';
import { selectStep } from '../stores/view';
import { Button } from '../ui/button';
import { Callout, ProblemCallout } from '../ui/callout';
import { Checkbox } from '../ui/checkbox';
import { FormDialog } from '../ui/form-dialog';
import { Working } from '../ui/working';

const mostShown = 300;

export function BackFillDialog({ path }: TaskOf<'back-fill'>): ReactElement {
  const plan = usePlan();
  const oldest = layOut(plan.steps, plan.head).find(({ step, depth }) => !depth && step.action !== 'drop')?.step;
  const { data, problem, loading } = useQuery('files.arrivals', oldest ? { plan, from: oldest.id } : null);
  const [chosen, setChosen] = useState(path ? [path] : []);
  const [filter, setFilter] = useState('');
  const filledAlready = new Set(
    oldest?.patches?.flatMap((patch) => (patch.kind === 'fill' ? patch.files.map((file) => file.path) : [])),
  );
  const late =
    data?.filter(
      (arrival) =>
        arrival.step !== oldest?.id &&
        !filledAlready.has(arrival.path) &&
        (!arrival.generated || arrival.path === path),
    ) ?? [];
  const files = late.flatMap((arrival) =>
    chosen.includes(arrival.path) && !arrival.replaces ? { path: arrival.path, entry: arrival.entry } : [],
  );
  const matching = late.filter((arrival) => show(arrival.path).toLowerCase().includes(filter.toLowerCase()));
  // The file that the user came from is in sight however long the list is.
  const shown = [
    ...matching.filter((arrival) => arrival.path === path),
    ...matching.filter((arrival) => arrival.path !== path),
  ].slice(0, mostShown);

  return (
    <FormDialog
      title="Files that should have been there from the start"
      description="Each goes into every earlier commit, as it was when it was first committed. The final files stay the same."
      width={620}
      confirm={`Add ${count(files.length, 'file')} from the start`}
      disabled={!files.length}
      aside={loading && <Working doing="Looking" />}
      onClose={endTask}
      onConfirm={() => {
        if (!oldest) return;
        editPlan((current) => addPatch(current, oldest.id, { kind: 'fill', files }));
        selectStep(oldest.id);
      }}
    >
      {problem && <ProblemCallout problem={problem} />}
      {plan.scope.base && (
        <Callout
          tone="blue"
          actions={<Button onClick={() => attempt(startAfter(null))}>Take in the whole history</Button>}
        >
          The plan does not reach back to the first commit, so “the start” is its oldest commit.
        </Callout>
      )}
      <input
        className="field"
        style={{ flex: 'none' }}
        type="search"
        aria-label="Find a file"
        placeholder="Find a file"
        value={filter}
        onChange={({ target }) => setFilter(target.value)}
      />
      <div className="stack tight">
        {shown.map(({ path: each, step, subject, replaces }, n) => (
          <Fragment key={each}>
            {step !== shown[n - 1]?.step && <p className="muted clip">first in “{subject}”</p>}
            <Checkbox
              checked={chosen.includes(each) && !replaces}
              disabled={!!replaces}
              onChange={(on) => setChosen(on ? [...chosen, each] : chosen.filter((other) => other !== each))}
            >
              <span className="clip">{show(each)}</span>
              {replaces && <span className="muted clip">was there, as {show(replaces)}</span>}
            </Checkbox>
          </Fragment>
        ))}
        {matching.length > mostShown && (
          <p className="muted">and {matching.length - mostShown} more: type to find them</p>
        )}
        {data && !matching.length && <p className="muted">No such file arrives later than the start.</p>}
      </div>
    </FormDialog>
  );
}
