import { useState, type ReactElement, type ReactNode } from 'react';
import type { MergeFacts } from '../../app/combine/merge-facts';
import { fastForward, merge, mergeStepId, mergeStepOf, testMerge } from '../../app/combine/merge-plan';
import type { Verdict } from '../../app/combine/verify-tag';
import type { Plan } from '../../app/plan/schema';
import { count, shortRef } from '../../app/text/show';
import { call } from '../api/client';
import { useQuery } from '../api/use-query';
import { MessageField } from '../messages/message-field';
import { attempt } from '../stores/notices';
import { discardPlan, editPlan, editPlanInEngine, usePlan, usePlanStore } from '../stores/plan';
import { useStepResult } from '../stores/preview';
import { useRevision } from '../stores/repository';
import { showScreen } from '../stores/view';
import { Button } from '../ui/button';
import { Callout } from '../ui/callout';
import type { Tone } from '../ui/classes';
import { Labelled } from '../ui/form-dialog';
import { CommitField } from './commit-field';
import { Guide, Option, Stage } from './guide';
import { PlanGraphs, PlanInUse, PlanVerdict } from './plan-parts';
import { ReleaseOffer } from './release-offer';
import { showTask, useCombine, type Chosen } from './task-store';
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

/** The message is a subject, the reason and the summary. Only the reason outlasts a change of what is merged. */
const messageOf = ({ subject, summary }: MergeFacts, why: string): string =>
  `${[subject, why.trim(), summary].filter(Boolean).join('\n\n')}\n`;
const reasonIn = (message = ''): string => /^.*\n\n([^]*?)\n\nBrings in /.exec(message)?.[1] ?? '';

function planFor(plan: Plan, { oid }: Chosen, facts: MergeFacts, way: Way): Plan | null {
  if (!facts.fork || !facts.onlySecond.total) return null;
  const message = messageOf(facts, reasonIn(mergeStepOf(plan)?.message));
  if (way === 'test') return testMerge(plan, oid, message, null);
  if (way !== 'always' && !facts.onlyFirst.total) return fastForward(plan, oid);
  return way === 'only' ? null : merge(plan, oid, message);
}

export const MergeTask = (): ReactElement => <Merging isTest={false} />;
export const TestMergeTask = (): ReactElement => <Merging isTest />;

function Merging({ isTest }: { isTest: boolean }): ReactElement {
  const plan = usePlan();
  const { branch, tip } = plan.scope;
  const planned = plannedIn(plan);
  const step = mergeStepOf(plan);
  const isInUse = usePlanStore((store) => store.isDraft) && !planned;
  const remembered = useCombine((store) => store.incoming);
  const incoming = planned && remembered?.oid !== planned ? { oid: planned } : remembered;
  const isActive = !!planned && isTest === (!!step && plan.head.kind !== 'step');
  const [chosenWay, setWay] = useState<Way>(isTest ? 'test' : 'auto');
  const facts = useQuery('merge.facts', incoming && tip ? { branch, ...incoming } : null, useRevision()).data;
  const way = isActive && step && !isTest && facts?.onlyFirst.total === 0 ? 'always' : chosenWay;
  const result = useStepResult(mergeStepId);
  const job = useJob();

  function choose(chosen: Chosen, how: Way, then?: () => void): void {
    job.start('Comparing', async (task) => {
      const found = await call('merge.facts', { branch, ...chosen }, task);
      const next = planFor(plan, chosen, found, how);
      if (next) editPlan(() => next);
      else if (planned) await discardPlan();
      useCombine.setState({ incoming: chosen });
      setWay(how);
      then?.();
    });
  }
  async function rebase({ oid }: Chosen): Promise<void> {
    await editPlanInEngine(() => call('merge.rebase', { branch, onto: oid }));
    showScreen('edit');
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
                    <Button onClick={() => attempt(rebase(incoming))}>Rebase instead</Button>
                    <Button onClick={() => choose(incoming, 'test', () => showTask('test-merge'))}>
                      Test merge instead
                    </Button>
                  </>
                }
              >
                Merging the main line into a topic tangles its history. A rebase puts your commits on top; a test merge
                only shows what would conflict.
              </Callout>
            )}
            {incoming && tip && (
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
                {ways[each][1]}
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

function MergeMessage(): ReactElement {
  const message = mergeStepOf(usePlan())?.message ?? '';
  const [why, setWhy] = useState(reasonIn(message));
  const write = (text: string): void =>
    editPlan(
      (plan) => ({
        ...plan,
        steps: plan.steps.map((step) => (step.id === mergeStepId ? { ...step, message: text } : step)),
      }),
      'merge message',
    );
  function giveReason(reason: string): void {
    setWhy(reason);
    const [subject] = message.split('\n');
    const summary = /^Brings in [^]*/m.exec(message)?.[0];
    write([subject, reason.trim(), summary].filter(Boolean).join('\n\n'));
  }
  return (
    <Stage title="The message">
      <Labelled label="Why is this merged now?">
        <textarea
          className="field"
          rows={2}
          placeholder="For example: the panel needs the new I2C driver"
          value={why}
          onChange={(event) => giveReason(event.target.value)}
        />
      </Labelled>
      <MessageField
        aria-label="Merge message"
        value={message}
        onChange={({ target: { value } }) => {
          write(value);
          setWhy(reasonIn(value));
        }}
      />
    </Stage>
  );
}

function SaveTest(): ReactElement {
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
