import { useMemo, useState } from 'react';
import type { Diagnosis, Summary, Totals } from '../../../app/model/cleanup/types';
import type { Progress } from '../../../app/model/host/call';
import type { Plan } from '../../../app/model/plan/schema';
import type { Preview } from '../../../app/model/preview/types';
import type { Problem } from '../../../app/model/refusals/refusal';
import type { Warning } from '../../../app/model/refusals/warning';
import type { Rule } from '../../../app/model/rules/schema';
import { withRemoteBranches } from '../../../app/model/share/remote-branches';
import { useQuery } from '../../state/engine/use-query';
import { usePlan } from '../../state/plan';
import { useRepository, useRevision } from '../../state/repository';
import { removedBy } from './rule-edits';

export interface Effects {
  /** The plan as it would be with these rules. */
  trial: Plan;
  /** Of these very rules; absent while they are being tried. */
  summary: Summary | undefined;
  /** Perhaps of the rules before: for the choices to offer, never for a verdict. */
  preview: Preview | undefined;
  /** What stands in the way of this very plan, and what it would harm; absent while it is being tried. */
  verdict: Pick<Preview, 'blockers' | 'warnings'> | undefined;
  /** What this very plan leaves wrong in project files; absent until they have been checked. */
  projectWarnings: Warning[] | undefined;
  before: Totals;
  /** Exact once there is a summary, and an estimate until then. */
  after: Totals;
  progress: Progress | null;
  problem: Problem | null;
  paused: boolean;
  pause(paused: boolean): void;
}

/** What is left by the removals alone. The diagnosis is enough for that, so it is there as soon as a box is ticked. */
function estimate({ commits, paths }: Diagnosis, rules: readonly Rule[]): Totals {
  const goes = removedBy(rules);
  const staying = paths.filter(({ path }) => !goes(path));
  const bytes = staying.reduce((sum, life) => sum + life.bytes, 0);
  return { commits: commits.length, files: staying.filter(({ current }) => current).length, bytes };
}

/** Tries rules on the whole history, whether or not they are in the plan yet. */
export function useEffects(diagnosis: Diagnosis, rules: readonly Rule[], waiting: boolean): Effects {
  const plan = usePlan();
  const revision = useRevision();
  const [pausedAt, setPausedAt] = useState<readonly Rule[] | null>(null);
  const paused = pausedAt === rules;
  const { refs } = useRepository();
  const trial = useMemo(() => withRemoteBranches({ ...plan, rules: [...rules] }, refs), [plan, rules, refs]);
  const question = waiting || paused ? null : { plan: trial };
  const { data: summary, progress, problem } = useQuery('cleanup.summary', question, revision);
  const { data: verdict, latest: preview } = useQuery('plan.preview', question, revision);
  const projects = useQuery('cleanup.checkProjects', summary?.changes ? question : null, revision);

  const untouched = useMemo(() => estimate(diagnosis, []), [diagnosis]);
  const rough = useMemo(() => estimate(diagnosis, rules), [diagnosis, rules]);
  const [basis, setBasis] = useState<{ diagnosis: Diagnosis; summary: Summary; rough: Totals }>();
  if (summary && basis?.summary !== summary) setBasis({ diagnosis, summary, rough });
  const known = basis?.diagnosis === diagnosis ? basis : undefined;
  const shifted = (key: keyof Totals): number =>
    Math.max(0, rough[key] + (known ? known.summary.after[key] - known.rough[key] : 0));

  return {
    trial,
    summary,
    preview,
    verdict,
    projectWarnings: projects.data,
    before: (summary ?? known?.summary)?.before ?? untouched,
    after: summary?.after ?? { commits: shifted('commits'), files: shifted('files'), bytes: shifted('bytes') },
    progress,
    problem: problem ?? projects.problem,
    paused,
    pause: (on) => setPausedAt(on ? rules : null),
  };
}
