import { useDeferredValue, useMemo, useRef } from 'react';
import type { Oid } from '../../../app/model/git/oid';
import { trunkAmong } from '../../../app/model/git/refs';
import type { Plan } from '../../../app/model/plan/schema';
import { historyRows } from '../../../app/model/rows/history-rows';
import { plannedLabels } from '../../../app/model/rows/labels';
import { indexed, rowOf, type Rows } from '../../../app/model/rows/rows';
import type { GraphSource } from '../../parts/graph/graph-source';
import { Lanes } from '../../../app/model/rows/lanes';
import { isLong } from '../../state/engine/long-plan';
import { useQuery } from '../../state/engine/use-query';
import { plannedRows, useHistory } from '../../state/history';
import { usePlan, usePlanPart } from '../../state/plan';
import { useRepository } from '../../state/repository';
import { useView } from '../../state/view';

export interface List {
  /** Newest first. Null until the history has come. */
  rows: Rows | null;
  /** Null for the results of a search, which are no graph. */
  lanes: Lanes | null;
  labels: ReadonlyMap<string, string[]>;
  /** The plan that the rows are of. */
  plan: Plan;
  /** Changes when the rows do for any other reason than an edit. */
  history: Rows | null;
  side: 'planned' | 'today' | 'result';
}

/** The tips of the refs that the list is to show. */
export function useTips(source: GraphSource, hidden: readonly string[]): Oid[] {
  const { refs } = useRepository();
  const { branch, base, onto } = usePlanPart('scope');
  const hidesOthers = useView((view) => view.hidesOthers);
  return useMemo(() => {
    const own = [branch, trunkAmong(refs.map(({ name }) => name)), refs.find(({ name }) => name === branch)?.upstream];
    const isShown = (name: string): boolean => !hidden.includes(name) && (!hidesOthers || own.includes(name));
    const tips = source.graph.tips.filter((each) => source.labels.get(each)?.some(isShown));
    // A new base that no ref leads to is shown all the same.
    return onto && onto !== base ? [...new Set([...tips, onto])] : tips;
  }, [source, hidden, hidesOthers, refs, branch, base, onto]);
}

/** The plan and today's history as a pair that fits: after an Apply, the history is the later one to come. */
function usePlanAndHistory(): [Plan, Rows | null] {
  const latest = usePlan();
  // An edit to a long plan uses up its task, so the rows follow in the next.
  const deferred = useDeferredValue(isLong(latest) ? latest : null);
  const plan = deferred && isLong(latest) && deferred.scope.tip === latest.scope.tip ? deferred : latest;
  const { today, tip } = useHistory();
  const fitting = useRef<[Plan, Rows | null]>([plan, null]);
  if (tip === plan.scope.tip) fitting.current = [plan, today];
  return fitting.current;
}

/** The rows of the list. With `found`, only those commits. */
export function useList(side: List['side'], source: GraphSource, tips: Oid[], found: Oid[] | null): List {
  const [plan, today] = usePlanAndHistory();
  const { latest } = useQuery('browse.graph', side === 'result' ? { tips, whole: true } : null);
  const { trunk } = source.graph;
  const result = useMemo(() => (latest ? historyRows(latest.nodes, trunk) : null), [latest, trunk]);
  const history = side === 'result' ? result : today;
  const planned = side === 'planned' && history ? plannedRows(plan, history) : null;
  const all = planned ?? history;
  const labels = useMemo(
    () => (planned ? plannedLabels(source.labels, plan, planned) : source.labels),
    [source, plan, planned],
  );
  const head = planned ? (planned.keyOf(plan.head) ?? null) : trunk;
  const { rows, lanes } = useMemo(() => {
    if (!all || !found) return { rows: all, lanes: all && new Lanes(all.all, head) };
    // By date, as they were found: without a graph, no other order can be read.
    return { rows: indexed(found.flatMap((oid) => rowOf(all, oid) ?? [])), lanes: null };
  }, [all, found, head]);
  return { rows, lanes, labels, plan, history, side };
}
