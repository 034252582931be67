import { useMemo } from 'react';
import { create } from 'zustand';
import { recommendedRules } from '../../../app/model/cleanup/recommended';
import type { Diagnosis, EndingsReport } from '../../../app/model/cleanup/types';
import { isCleanup } from '../../../app/model/rules/kinds';
import type { Rule } from '../../../app/model/rules/schema';
import { editPlan } from '../../state/edit-plan';
import { usePlanPart } from '../../state/plan';
import { withKeptFiles, type RuleEdit } from './rule-edits';

/** The user's ticks before they enter the plan, and the history that they were made for. */
const useTicks = create<{ history: string; rules: Rule[] }>(() => ({ history: '', rules: [] }));

export interface Rules {
  rules: readonly Rule[];
  /** False while they are only suggestions. */
  inPlan: boolean;
  edit(change: RuleEdit): void;
  accept(): void;
}

function putInPlan(rules: readonly Rule[]): void {
  editPlan((plan) => ({ ...plan, rules: [...plan.rules.filter((rule) => !isCleanup(rule)), ...rules] }));
}

/** The rules that the screen shows: the plan's, or while it has none, the ticked suggestions. */
export function useRules(diagnosis: Diagnosis, endings: EndingsReport | null): Rules {
  const all = usePlanPart('rules');
  const planned = useMemo(() => all.filter(isCleanup), [all]);
  const ticks = useTicks();
  const history = `${diagnosis.commits.length} ${diagnosis.commits.at(-1)?.oid}`;
  const recommended = useMemo(() => recommendedRules(diagnosis, endings), [diagnosis, endings]);
  const inPlan = planned.length > 0;
  const rules = inPlan ? planned : ticks.history === history ? ticks.rules : recommended;
  return {
    rules,
    inPlan,
    edit(change) {
      const edited = withKeptFiles(change(rules), diagnosis);
      useTicks.setState({ history, rules: edited });
      if (inPlan) putInPlan(edited);
    },
    accept: () => putInPlan(rules),
  };
}
