import type { ReactElement } from 'react';
import { isTag } from '../../../app/model/git/refs';
import type { CallContext } from '../../../app/model/host/call';
import type { CatchUpChoices } from '../../../app/model/plan/schema';
import { rulesOf } from '../../../app/model/rules/kinds';
import { type Behind, describeRewrite, describeStranded, usualChoices } from '../../../app/model/share/catch-up';
import { count, listOf, shortRef } from '../../../app/model/text/show';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { currentPlan, usePlan, usePlanStore } from '../../state/plan';
import { useRevision } from '../../state/repository';
import { useServers, useStart } from '../../state/share';
import { refresh } from '../../state/workspace';
import { RefBadge } from '../../ui/badge';
import { Button } from '../../ui/button';
import { Callout, ProblemCallout } from '../../ui/callout';
import { Checkbox } from '../../ui/checkbox';
import { Option } from '../../ui/option';
import { withTick } from '../../ui/ticked';
import { FormatterField } from './formatter-field';
import { Guide, Stage } from './guide';
import { PlanGraphs, PlanInUse, PlanVerdict } from './plan-parts';
import { useJob } from './use-job';

const isPlanInUse = (): boolean => usePlanStore.getState().isDraft && !currentPlan().catchUp;
const mostDoubtsShown = 50;

/** Puts the catch-up in the plan. Answers to conflicts stay while the choices change. */
async function planWith(remote: string, choices: CatchUpChoices, context: CallContext): Promise<void> {
  const { branch } = currentPlan().scope;
  const found = await call('remote.planCatchUp', { remote, branch, choices }, context);
  if (!found || isPlanInUse() || currentPlan().scope.branch !== branch) return;
  editPlan(({ catchUp, resolutions }) => ({ ...found.plan, resolutions: catchUp ? resolutions : [] }));
}

export function CatchUpPage(): ReactElement {
  const { catchUp, scope, rules } = usePlan();
  const isInUse = usePlanStore((store) => store.isDraft) && !catchUp;
  const revision = useRevision();
  const { server } = useServers();
  const standing = useQuery('remote.behind', {}, revision);
  const behind = standing.latest;
  const question = catchUp ? { remote: catchUp.remote, choices: catchUp.choices, branch: scope.branch } : null;
  const planned = useQuery('remote.planCatchUp', question, revision);
  const [found, problem] = [planned.latest, planned.problem ?? standing.problem];
  const job = useJob();
  const remote = catchUp?.remote ?? behind?.remote ?? server?.name;

  const start = (): void =>
    job.start('Fetching', async (context) => {
      if (!remote) return;
      await call('remote.fetchNews', { remote }, context);
      await refresh();
      await planWith(remote, catchUp?.choices ?? usualChoices, context);
    });
  useStart('catch-up', remote && !standing.loading ? start : null);
  const choose = (change: Partial<CatchUpChoices>): void =>
    catchUp && job.start('Planning', (context) => planWith(catchUp.remote, { ...catchUp.choices, ...change }, context));
  const chooseFormatter = (formatter: string | undefined): void =>
    catchUp &&
    job.start('Planning', async (context) => {
      if (formatter) await call('cleanup.allowCommand', { command: formatter });
      await planWith(catchUp.remote, { ...catchUp.choices, formatter }, context);
      // The plan can be the same as before, with only the consent new.
      await refresh();
    });

  return (
    <>
      <Guide
        title="Catch up with a rewritten history"
        purpose="Moves every branch, tag and stash onto the server’s new history, in one step that you can undo. Uncommitted edits stay."
        action={
          !catchUp &&
          remote && (
            <Button
              large
              variant={behind ? 'primary' : undefined}
              disabled={job.busy}
              whyNot={isInUse && 'Apply or discard the present plan first.'}
              onClick={start}
            >
              {behind ? 'Catch up' : 'Fetch and look'}
            </Button>
          )
        }
      >
        {behind === null && !job.busy && (
          <Callout tone="green" title="Nothing to catch up with">
            As of the last fetch, nothing here is on a history that a server has replaced.
          </Callout>
        )}
        {behind && !catchUp && (
          <Callout tone="amber" title={describeRewrite(behind)}>
            {describeStranded(behind)}
          </Callout>
        )}
        {behind && isInUse && <PlanInUse />}
        {job.status}
        {problem && <ProblemCallout problem={problem} />}
        {catchUp && found && found.doubts.length > 0 && (
          <Stage title="Keep any of these?">
            {found.doubts.slice(0, mostDoubtsShown).map(({ key, title, why }) => (
              <Option
                key={key}
                type="checkbox"
                group="kept"
                checked={catchUp.choices.kept.includes(key)}
                disabled={job.busy}
                title={title}
                onChange={() =>
                  choose({ kept: withTick(catchUp.choices.kept, key, !catchUp.choices.kept.includes(key)) })
                }
              >
                {why}
              </Option>
            ))}
            {found.doubts.length > mostDoubtsShown && (
              <p className="muted">
                And {found.doubts.length - mostDoubtsShown} more, which “respin catch-up --keep” can keep.
              </p>
            )}
          </Stage>
        )}
        {catchUp && found?.asksFormatter && (
          <Stage title="Format your commits too?">
            <FormatterField given={catchUp.choices.formatter} disabled={job.busy} onChoose={chooseFormatter} />
          </Stage>
        )}
        {catchUp && <PlanVerdict success={<Callout tone="green" title="Your work fits onto the new history" />} />}
        {catchUp && found && (
          <>
            <Stage title="What the rewrite did">
              <ul className="stack tight">
                {found.inferred.map((sentence) => (
                  <li key={sentence}>{sentence}</li>
                ))}
              </ul>
              <small className="muted">Your own commits get the same. Removed files stay on your disk, ignored.</small>
            </Stage>
            <Stage title="What moves">
              <Moving behind={found.behind} />
              <Checkbox checked={!catchUp.choices.staysPut} onChange={(on) => choose({ staysPut: !on })}>
                Also take the server’s later commits
              </Checkbox>
            </Stage>
          </>
        )}
      </Guide>
      <PlanGraphs
        active={Boolean(catchUp)}
        remote={catchUp && rulesOf(rules, 'graft')[0]?.target}
        waiting="This shows your branches on the new history."
      />
    </>
  );
}

function Moving({ behind: { refs, stashes } }: { behind: Behind }): ReactElement {
  const tags = refs.flatMap(({ name }) => (isTag(name) ? shortRef(name) : []));
  return (
    <ul className="stack tight">
      {refs
        .filter(({ name }) => !isTag(name))
        .map(({ name, commits }) => (
          <li key={name} className="cluster">
            <RefBadge name={name} />{' '}
            <span className="muted">
              {commits ? `with ${count(commits, 'commit')} of its own` : 'no commits of its own'}
            </span>
          </li>
        ))}
      {tags.length > 0 && (
        <li>
          {count(tags.length, 'tag')}: {listOf(tags, 6)}
        </li>
      )}
      {stashes > 0 && <li>{count(stashes, 'stash', 'stashes')}</li>}
    </ul>
  );
}
