import { type ReactElement, type ReactNode, useState } from 'react';
import type { MergeFacts, Verdict } from '../../../app/api/contract';
import { fastForward, merge, mergeStepId, mergeStepOf, testMerge } from '../../../app/model/combine/merge-plan';
import type { Plan } from '../../../app/model/plan/schema';
import { count, shortRef } from '../../../app/model/text/show';
import { type Chosen, showCombinePage, useCombine } from '../../state/combine';
import { discardPlan, editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { agreesToLose } from '../../state/lost-edits';
import { usePlan, usePlanStore } from '../../state/plan';
import { useStepResult } from '../../state/preview';
import { useRevision } from '../../state/repository';
import { showScreen } from '../../state/view';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import type { Tone } from '../../ui/classes';
import { Option } from '../../ui/option';
import { CommitField, useCurrent } from './commit-field';
import { Guide, Stage } from './guide';
import { MergeMessage, messageOf, reasonIn } from './merge-message';
import { PlanGraphs, PlanInUse, PlanVerdict } from './plan-parts';
import { ReleaseOffer } from './release-offer';
import { SaveTest } from './save-test';
import { useJob } from './use-job';

const ways = {
  auto: ['Fast-forward where possible', 'A merge commit only if both sides have new work.'],
  only: ['Fast-forward only', 'Never make a merge commit.'],
  always: ['Always a merge commit', 'The history shows that a branch was merged.'],
} as const;
type Way = keyof typeof ways | 'test';

const verdicts: Record<Verdict['state'], [Tone, string]> = {
  good: ['green', 'Good signature'],
  bad: ['red', 'Bad signature'],
  'unknown-key': ['amber', 'Signed with an unknown key'],
  unsigned: ['grey', 'Unsigned tag'],
};

/** What the plan merges or fast-forwards to, if it does that and nothing else. */
function plannedIn(plan: Plan): Chosen['oid'] | null {
  const { rules, steps, scope } = plan;
  if (rules.length) return null;
  if (!steps.length) return scope.onto !== scope.base && scope.base === scope.tip ? scope.onto : null;
  const other = mergeStepOf(plan)?.parents[1];
  const isUntouched = steps.every(
    (step) => step.id === mergeStepId || (step.action === 'pick' && step.id === String(step.source)),
  );
  return other?.kind === 'commit' && isUntouched && scope.onto === scope.base ? other.oid : null;
}

function planFor(plan: Plan, { oid }: Chosen, facts: MergeFacts, way: Way): Plan | null {
  if (!facts.fork || !facts.onlySecond.total) return null;
  const step = mergeStepOf(plan);
  const reason = step ? reasonIn(step.message) : usePlanStore.getState().isDraft ? useCombine.getState().reason : '';
  useCombine.setState({ reason });
  const message = messageOf(facts, reason);
  if (way === 'test') return testMerge(plan, oid, message, null);
  if (way !== 'always' && !facts.onlyFirst.total) return fastForward(plan, oid);
  return way === 'only' ? null : merge(plan, oid, message);
}

export const MergePage = (): ReactElement => <Merging isTest={false} />;
export const TestMergePage = (): ReactElement => <Merging isTest />;

function Merging({ isTest }: { isTest: boolean }): ReactElement {
  const plan = usePlan();
  const { branch, tip } = plan.scope;
  const planned = plannedIn(plan);
  const step = mergeStepOf(plan);
  const isInUse = usePlanStore((store) => store.isDraft) && !planned;
  const remembered = useCombine((store) => store.incoming);
  const current = useCurrent(remembered);
  const job = useJob();
  const incoming = !planned || job.busy ? current : remembered?.oid === planned ? remembered : { oid: planned };
  const plansTest = !!step && plan.head.kind !== 'step';
  // A test made before the branch moved says nothing about it now.
  const isActive = !!planned && isTest === plansTest && (!isTest || plan.scope.base === tip);
  const [chosenWay, setWay] = useState<Way>(isTest ? 'test' : 'auto');
  const facts = useQuery('merge.facts', incoming && tip ? { branch, ...incoming } : null, useRevision()).data;
  const way = isActive && !job.busy && step && !isTest && facts?.onlyFirst.total === 0 ? 'always' : chosenWay;
  const result = useStepResult(mergeStepId);

  function choose(chosen: Chosen, how: Way, then?: () => void): void {
    useCombine.setState({ incoming: chosen });
    setWay(how);
    job.start('Comparing', async (options) => {
      const found = await call('merge.facts', { branch, ...chosen }, options);
      const next = planFor(plan, chosen, found, how);
      if (next) editPlan(() => next);
      else if (planned) await discardPlan();
      then?.();
    });
  }
  function rebase({ oid }: Chosen): void {
    job.start('Planning', async (options) => {
      const rebased = await call('merge.rebase', { branch, onto: oid }, options);
      // The merge is what the user asked to replace. Only words of their own need asking about.
      const isTyped = step && facts && step.message?.trim() !== messageOf(facts, '').trim();
      if (isTyped && !(await agreesToLose(['The message of the merge']))) return;
      editPlan(() => rebased);
      showScreen('edit');
    });
  }

  const obstacle = facts && obstacleIn(facts, way, shortRef(branch));
  const canPlan = incoming && facts && !obstacle && !isInUse;
  const success = isTest ? 'No conflicts' : step ? 'Merges cleanly' : 'Fast-forward: no merge commit is needed';
  return (
    <>
      <Guide
        title={`${isTest ? 'Test a merge' : 'Merge'} into ${shortRef(branch)}`}
        purpose={
          isTest
            ? `See what would conflict. ${shortRef(branch)} and your files stay as they are.`
            : 'Bring in the work of a branch or tag. Conflicts are settled in the preview, before anything changes.'
        }
      >
        {isInUse && <PlanInUse />}
        {!isInUse && (
          <Stage title="What comes in">
            <CommitField
              label="What to merge"
              value={incoming}
              except={branch}
              onChange={(chosen) => choose(chosen, way)}
            />
            {job.status}
            {facts?.signature && (
              <Callout tone={verdicts[facts.signature.state][0]} title={verdicts[facts.signature.state][1]}>
                {facts.signature.detail}
              </Callout>
            )}
            {obstacle}
            {incoming && facts?.isBackMerge && !isTest && (
              <Callout
                tone="amber"
                title="This is a back merge"
                actions={
                  <>
                    <Button onClick={() => rebase(incoming)}>Rebase instead</Button>
                    <Button onClick={() => choose(incoming, 'test', () => showCombinePage('test-merge'))}>
                      Test merge instead
                    </Button>
                  </>
                }
              >
                Merging the main line into a topic tangles its history. A rebase puts your commits on top; a test merge
                only shows what would conflict.
              </Callout>
            )}
            {incoming && tip && !obstacle && (
              <ReleaseOffer commit={incoming.oid} tip={tip} onAccept={(oid, name) => choose({ oid, name }, way)} />
            )}
            {canPlan && !isActive && !job.busy && (
              <Button variant="primary" onClick={() => choose(incoming, way)}>
                {isTest ? 'Test this merge' : 'Plan this merge'}
              </Button>
            )}
            {isActive && facts && (
              <PlanVerdict
                success={
                  <Callout tone="green" title={result?.state === 'resolved' ? 'Every conflict is settled' : success}>
                    {count(facts.onlySecond.total, 'commit')} would come in.
                  </Callout>
                }
              />
            )}
          </Stage>
        )}
        {incoming && !isInUse && !isTest && (
          <Stage title="How">
            {(['auto', 'only', 'always'] as const).map((each) => (
              <Option
                key={each}
                group="way"
                checked={way === each}
                title={ways[each][0]}
                onChange={() => choose(incoming, each)}
              >
                {way === each && ways[each][1]}
              </Option>
            ))}
          </Stage>
        )}
        {isActive && step && (isTest ? <SaveTest /> : <MergeMessage key={planned} />)}
      </Guide>
      <PlanGraphs
        active={isActive}
        remote={incoming?.name}
        result={isTest && result?.commit && !plan.placements.length ? [['refs/remotes/test merge', result.commit]] : []}
        waiting="Choose what to merge to see the result."
        focus={[incoming?.oid, result?.commit ?? planned]}
      />
    </>
  );
}

function obstacleIn({ fork, onlyFirst, onlySecond }: MergeFacts, way: Way, branch: string): ReactNode {
  if (!fork)
    return (
      <Callout tone="red" title="The two have no commit in common">
        If one continues the other, use Splice or Graft.
      </Callout>
    );
  if (!onlySecond.total)
    return (
      <Callout tone="grey" title="Nothing to merge">
        {branch} has all of it already.
      </Callout>
    );
  if (way !== 'only' || !onlyFirst.total) return null;
  return (
    <Callout tone="red" title="It cannot be fast-forwarded">
      {branch} has {count(onlyFirst.total, 'commit')} of its own. Allow a merge commit, or rebase in Edit.
    </Callout>
  );
}
