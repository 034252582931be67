import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { jobsOf, withoutCommands } from '../../../app/model/build/plan-commands';
import { hasFailed, type BuildState, type Job } from '../../../app/model/build/types';
import type { Plan } from '../../../app/model/plan/schema';
import type { Preview } from '../../../app/model/preview/types';
import { count } from '../../../app/model/text/show';
import { BuildLog } from '../../parts/build/build-log';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { usePreview } from '../../state/preview';
import { Button } from '../../ui/button';
import { Callout } from '../../ui/callout';
import { useClock } from '../../ui/use-clock';
import { Working } from '../../ui/working';

interface Commands {
  jobs: Job[];
  states: (BuildState | null)[];
  havePassed: boolean;
  running: AbortController | null;
  run(): void;
}

const pollInterval = 300;

/** The commands of a plan's steps, which run only when the user says so, and must pass before Apply. */
export function usePlanCommands(plan: Plan | null, preview: Preview | null): Commands {
  const jobs = useMemo(() => (plan && preview ? jobsOf(plan, preview) : []), [plan, preview]);
  const [running, setRunning] = useState<AbortController | null>(null);
  const tick = useClock(running !== null, pollInterval);
  const { data } = useQuery('build.states', jobs.length ? { jobs } : null, `${tick} ${!running}`);
  // The last answer stays between two polls, but only for the jobs that it is about.
  const [known, setKnown] = useState<{ jobs: Job[]; states: Commands['states'] }>();
  if (data && (known?.states !== data || known.jobs !== jobs)) setKnown({ jobs, states: data });
  const states = known?.jobs === jobs ? known.states : [];
  useEffect(() => () => running?.abort(), [running]);

  function run(): void {
    const controller = new AbortController();
    setRunning(controller);
    attempt(call('build.jobs', { jobs }, { signal: controller.signal }).finally(() => setRunning(null)));
  }
  return { jobs, states, havePassed: jobs.every((_, n) => states[n]?.status === 'passed'), running, run };
}

export function PlanCommands({ jobs, states, havePassed, running, run }: Commands): ReactElement {
  const steps = usePreview()?.steps;
  const failed = jobs.find((_, n) => hasFailed(states[n]));
  const subject = steps?.find(({ commit }) => commit === failed?.commit)?.subject ?? 'the base';
  const done = states.filter((state) => state?.status === 'passed').length;
  const commits = count(jobs.length, 'commit');
  const title = havePassed
    ? `The plan’s commands passed on ${commits}`
    : failed
      ? `A command failed on “${subject}”. Nothing was changed.`
      : `This plan runs commands on ${commits}`;
  const actions = running ? (
    <Working
      doing="Running"
      progress={{ doing: 'Running', done, total: jobs.length }}
      onCancel={() => running.abort()}
    />
  ) : (
    <>
      <Button variant="primary" onClick={run}>
        Run these commands
      </Button>
      <Button onClick={() => editPlan(withoutCommands)}>Remove them from the plan</Button>
    </>
  );
  return (
    <section className="plan-commands stack tight" aria-label="Commands">
      <Callout tone={havePassed ? 'green' : failed ? 'red' : 'amber'} title={title} actions={!havePassed && actions}>
        {[...new Set(jobs.flatMap(({ commands }) => commands))].map((command) => (
          <code key={command}>$ {command}</code>
        ))}
        {!havePassed &&
          !failed &&
          'They can do anything that you can on this computer. Run them only if you trust them.'}
      </Callout>
      {failed && <BuildLog job={failed} revision={String(!running)} />}
    </section>
  );
}
