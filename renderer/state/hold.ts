import { rewritesAll } from '../../app/model/plan/commit-options';
import type { Plan, StepId } from '../../app/model/plan/schema';
import { Refusal } from '../../app/model/refusals/refusal';
import { startToHold } from '../../app/model/rows/history-rows';
import { count } from '../../app/model/text/show';
import { editPlan, editPlanInEngine, widenPlan } from './edit-plan';
import { call } from './engine/client';
import { useHistory, whyNotEditable } from './history';
import { agreesToLose } from './lost-edits';
import { attempt, notify } from './notices';
import { currentPlan, usePlanStore } from './plan';

// The plan holds only as many commits as its edits need. It reaches further back by itself, which as a rule changes nothing.

const holds = ({ steps }: Plan, keys: readonly StepId[]): boolean => {
  const missing = new Set(keys);
  for (const { id } of steps) missing.delete(id);
  return !missing.size;
};

/** The plan as it would be if it held these commits. It is the present one if that does. */
export async function planHolding(keys: readonly StepId[], signal?: AbortSignal): Promise<Plan> {
  const plan = currentPlan();
  if (holds(plan, keys)) return plan;
  const { today, tip } = useHistory.getState();
  const reason = tip === plan.scope.tip ? whyNotEditable(keys) : 'The branch has just moved';
  if (reason || !today) throw new Refusal('not-editable', 'This commit cannot be edited here.', `${reason}.`);
  const wider = await call('plan.startAt', { plan, start: startToHold(today, plan.scope.base, keys) }, { signal });
  if (holds(wider, keys)) return wider;
  throw new Refusal(
    'not-editable',
    'The plan cannot take this commit in.',
    'It is a flattened merge, or the oldest commit of a shallow clone.',
  );
}

async function widen(keys: readonly StepId[]): Promise<void> {
  const before = currentPlan();
  const after = await planHolding(keys);
  if (after === before) return;
  const lost = usePlanStore.getState().isDraft ? await call('plan.lostEdits', { before, after }) : [];
  if (lost.length && !(await agreesToLose(lost))) throw new Refusal('cancelled', 'Cancelled.', '');
  if (currentPlan() !== before) return widen(keys);
  if (lost.length || rewritesAll(after)) editPlan(() => after);
  else widenPlan(after);
  if (rewritesAll(after)) tellRewritten(before, after);
}

/** A choice such as "Date every commit today" was made for fewer commits than it now reaches. */
function tellRewritten(before: Plan, after: Plan): void {
  const { branch, start } = before.scope;
  const narrowed = async (plan: Plan): Promise<Plan> =>
    plan.scope.branch === branch ? call('plan.startAt', { plan, start }) : plan;
  notify({
    tone: 'amber',
    title: `The plan now rewrites ${count(after.steps.length - before.steps.length, 'older commit')}`,
    text: 'What you chose for every commit counts for those too.',
    action: { label: 'Leave them out', run: () => attempt(editPlanInEngine(narrowed)) },
  });
}

let waiting: Promise<unknown> | null = null;

/** Commits for the plan to hold. A function is asked when its turn comes, and so sees the edits before it. */
type Wanted = readonly StepId[] | (() => readonly StepId[]);
const keysOf = (wanted: Wanted): readonly StepId[] => (typeof wanted === 'function' ? wanted() : wanted);

/** Does something once the plan holds these commits: at once if it can, and always in the order that it was asked for. */
export async function whenHeld<T>(wanted: Wanted, act: () => T | Promise<T>): Promise<T> {
  if (!waiting && holds(currentPlan(), keysOf(wanted))) return act();
  const done = (waiting ?? Promise.resolve()).then(() => widen(keysOf(wanted))).then(act);
  const leave = (): void => {
    if (waiting === turn) waiting = null;
  };
  const turn: Promise<void> = done.then(leave, leave);
  waiting = turn;
  return done;
}

/** The same, for an event handler. */
export function withHeld(wanted: Wanted, act: () => void): void {
  attempt(whenHeld(wanted, act));
}
