import { type ReactElement, useState } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { isBranch, isTag, nameOnRemote } from '../../../app/model/git/refs';
import type { CallContext } from '../../../app/model/host/call';
import { Refusal } from '../../../app/model/refusals/refusal';
import { rulesOf } from '../../../app/model/rules/kinds';
import { count, listOf, shortRef } from '../../../app/model/text/show';
import { discardPlan, editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { currentPlan, usePlan, usePlanStore } from '../../state/plan';
import { usePreview } from '../../state/preview';
import { useRepository, useRevision } from '../../state/repository';
import { editBranch } from '../../state/workspace';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Option } from '../../ui/option';
import { Working } from '../../ui/working';
import { changeBranches } from './branch-change';
import { Guide, Stage } from './guide';
import { PlanGraphs, PlanVerdict } from './plan-parts';
import { useJob } from './use-job';

const isGraft = (): boolean => rulesOf(currentPlan().rules, 'graft').length > 0 && !currentPlan().catchUp;

/** A graft is a plan of the stranded branch, so the window turns to that branch. */
async function graft(target: string, branch: string, context: CallContext): Promise<void> {
  const plan = await call('graft.plan', { target, branch }, context);
  if (isGraft()) await discardPlan();
  await editBranch(branch);
  if (usePlanStore.getState().isDraft && !isGraft()) {
    throw new Refusal(
      'plan-in-use',
      `${shortRef(branch)} has a plan with other changes.`,
      'Apply or discard that first.',
    );
  }
  editPlan(() => plan);
}

async function graftCopy(target: string, name: string, at: Oid, context: CallContext): Promise<void> {
  await changeBranches({ kind: 'create', name, at, switchTo: false });
  await graft(target, `refs/heads/${name}`, context);
}

export function GraftPage(): ReactElement {
  const { rules, scope, catchUp } = usePlan();
  const { refs, current } = useRepository();
  const preview = usePreview();
  const [rule] = catchUp ? [] : rulesOf(rules, 'graft');
  const targets = refs.map(({ name }) => name).filter((name) => !isTag(name));
  const [wanted, setWanted] = useState(
    rule?.target ?? targets.find((name) => /^refs\/heads\/(main|master)$/.test(name)) ?? current,
  );
  const target = targets.includes(wanted) ? wanted : targets[0];
  const [paused, setPaused] = useState(false);
  const found = useQuery('graft.find', target && !paused ? { target } : null, useRevision());
  const job = useJob();
  const isChosen = (name: string): boolean => rule?.target === target && scope.branch === name;
  const chosen = found.data?.find(({ name }) => isChosen(name));
  const hasLocalCopy = (tip: Oid): boolean => refs.some(({ name, oid }) => oid === tip && isBranch(name));
  const copyName = (remote: string): string => {
    const name = nameOnRemote(remote);
    return targets.includes(`refs/heads/${name}`) ? shortRef(remote).replace('/', '-') : name;
  };

  return (
    <>
      <Guide
        title="Graft a stranded branch"
        purpose="After a rewrite, a branch can still hang on the old history. Move only its own commits onto the new one."
      >
        <Stage title="The rewritten history">
          <select
            className="field"
            aria-label="The branch that was rewritten"
            value={target}
            onChange={(event) => setWanted(event.target.value)}
          >
            {targets.map((name) => (
              <option key={name} value={name}>
                {shortRef(name)}
              </option>
            ))}
          </select>
        </Stage>
        <Stage title="The branch to bring across">
          {found.loading && <Working doing="Looking" progress={found.progress} onCancel={() => setPaused(true)} />}
          {paused && <Button onClick={() => setPaused(false)}>Look again</Button>}
          {found.problem && <ProblemCallout problem={found.problem} />}
          {found.data?.length === 0 && (
            <Callout tone="green" title="No branch is left behind">
              To look at colleagues’ branches too, fetch first.
            </Callout>
          )}
          {target &&
            found.data?.map(({ name, tip, commits, matched }) =>
              isBranch(name) ? (
                <Option
                  key={name}
                  group="stranded"
                  checked={isChosen(name)}
                  title={<RefBadge name={name} />}
                  onChange={() => job.start('Planning', (context) => graft(target, name, context))}
                >
                  {commits
                    ? `${count(commits, 'commit')} of its own, on ${matched} that the new history has`
                    : 'No commits of its own: only the name moves'}
                </Option>
              ) : (
                !hasLocalCopy(tip) && (
                  <div key={name} className="card cluster">
                    <span className="grow">
                      <RefBadge name={name} /> <small className="muted">{count(commits, 'commit')}</small>
                    </span>
                    <Button
                      title={`Makes the branch ${copyName(name)} here, and plans its graft`}
                      onClick={() =>
                        job.start('Planning', (context) => graftCopy(target, copyName(name), tip, context))
                      }
                    >
                      Copy here
                    </Button>
                  </div>
                )
              ),
            )}
          {job.status}
        </Stage>
        {rule && chosen && (
          <>
            <PlanVerdict
              success={
                <Callout tone="green" title={`${shortRef(chosen.name)} fits onto the new history`}>
                  {rule.passes.length > 0 &&
                    `Its commits get the same rules as the rest did, from ${listOf(chosen.cleanUps.map((title) => `“${title}”`))}.`}
                </Callout>
              }
            />
            {rule.leftOut.length > 0 && (
              <details>
                <summary>{count(rule.leftOut.length, 'old commit')} that the rewrite dropped or squashed</summary>
                <ul className="omitted-list" tabIndex={0}>
                  {rule.leftOut.map(({ oid, subject }) => (
                    <li key={oid}>{subject}</li>
                  ))}
                </ul>
              </details>
            )}
          </>
        )}
      </Guide>
      <PlanGraphs
        active={!!chosen}
        remote={target}
        waiting="Choose a branch to see it on the new history."
        focus={chosen && [scope.tip, preview?.tip]}
      />
    </>
  );
}
