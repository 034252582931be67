import { useMemo } from 'react';
import { create } from 'zustand';
import type { Ticks } from '../../../app/api/contract';
import { recommendedRules } from '../../../app/model/cleanup/recommended';
import type { Diagnosis, EndingsReport } from '../../../app/model/cleanup/types';
import { isCleanup } from '../../../app/model/rules/kinds';
import type { Rule } from '../../../app/model/rules/schema';
import { withRemoteBranches } from '../../../app/model/share/remote-branches';
import { editPlan } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useQuery } from '../../state/engine/use-query';
import { attempt } from '../../state/notices';
import { usePlanPart } from '../../state/plan';
import { useRepositoryStore, useRevision } from '../../state/repository';
import { type RuleEdit, withKeptFiles } from './rule-edits';
import { rulesFromTicks, ticksOf } from './ticks';

/** The latest ticks. They stand in for the stored ones until the repository changes, and those are read again. */
const useUnread = create<{ ticks?: Ticks; revision?: unknown }>(() => ({}));
let saving: Promise<unknown> = Promise.resolve();

export interface Rules {
  rules: readonly Rule[];
  /** False while they are only suggestions. */
  inPlan: boolean;
  /** `basis` is a newer diagnosis than the one on show. */
  edit(change: RuleEdit, basis?: Diagnosis): void;
  accept(): void;
}

function putInPlan(rules: readonly Rule[]): void {
  const refs = useRepositoryStore.getState().repository?.refs ?? [];
  editPlan((plan) =>
    withRemoteBranches({ ...plan, rules: [...plan.rules.filter((rule) => !isCleanup(rule)), ...rules] }, refs),
  );
}

/** The rules that the screen shows: the plan's, or while it has none, the ticked suggestions. */
export function useRules(diagnosis: Diagnosis, endings: EndingsReport | null): Rules {
  const all = usePlanPart('rules');
  const planned = useMemo(() => all.filter(isCleanup), [all]);
  const revision = useRevision();
  const stored = useQuery('cleanup.ticks', {}, revision);
  const unread = useUnread();
  const ticks = unread.revision === revision || stored.loading ? (unread.ticks ?? stored.latest) : stored.data;
  const suggested = useMemo(
    () => rulesFromTicks(ticks, diagnosis, recommendedRules(diagnosis, endings)),
    [ticks, diagnosis, endings],
  );
  const inPlan = planned.length > 0;
  const rules = inPlan ? planned : suggested;
  return {
    rules,
    inPlan,
    edit(change, basis = diagnosis) {
      const edited = ticksOf(withKeptFiles(change(rules), basis), basis);
      useUnread.setState({ ticks: edited, revision });
      const save = (): Promise<unknown> => call('cleanup.keepTicks', edited);
      attempt((saving = saving.then(save, save)));
      if (inPlan) putInPlan(edited.rules);
    },
    accept: () => putInPlan(rules),
  };
}
