import { gitTime } from '../../app/model/git/identity';
import type { Plan } from '../../app/model/plan/schema';
import { saveDraft } from './drafts';
import { call } from './engine/client';
import { agreesToLose, tellLost } from './lost-edits';
import { currentPlan, type PlanVersion, usePlanStore } from './plan';
import { withFollowers } from './repository';
import { afterEdit, afterRedo, afterUndo, type UndoHistory } from './undo-history';

function planHistory(): UndoHistory<PlanVersion> {
  const { past, future, run, isDraft } = usePlanStore.getState();
  return { past, present: { plan: currentPlan(), isDraft }, future, run };
}

function showAndSave(history: UndoHistory<PlanVersion> | null): void {
  if (!history) return;
  const { present, ...rest } = history;
  usePlanStore.setState({ ...present, ...rest });
  saveDraft(present);
}

/** The one way to change the plan: it can be undone, is saved, and is previewed. */
export function editPlan(edit: (plan: Plan) => Plan, run?: string): void {
  const before = currentPlan();
  const edited = edit(before);
  if (edited === before) return;
  showAndSave(afterEdit(planHistory(), { plan: { ...edited, time: gitTime(new Date()) }, isDraft: true }, run));
}

/**
 * For an edit that the engine works out. If the user edits meanwhile, it is worked out again.
 * One that starts the plan elsewhere asks before it costs an earlier edit.
 */
export async function editPlanInEngine(edit: (plan: Plan) => Promise<Plan>): Promise<void> {
  const before = currentPlan();
  const edited = await edit(before);
  const isRescoped = edited.scope.start !== before.scope.start && usePlanStore.getState().isDraft;
  const lost = isRescoped ? await call('plan.lostEdits', { before, after: edited }) : [];
  if (lost.length && !(await agreesToLose(lost))) return;
  if (currentPlan() === before) editPlan(() => edited);
  else if (currentPlan().scope.branch === before.scope.branch) await editPlanInEngine(edit);
}

let widened: Plan | undefined;

/** Puts a plan that holds more commits, and does the same, in the place of the present one. There is nothing to undo. */
export function widenPlan(plan: Plan): void {
  const { isDraft } = usePlanStore.getState();
  widened = plan;
  usePlanStore.setState({ plan });
  if (isDraft) saveDraft({ plan, isDraft });
}

export function undoEdit(): void {
  if (usePlanStore.getState().plan) showAndSave(afterUndo(planHistory()));
}

export function redoEdit(): void {
  if (usePlanStore.getState().plan) showAndSave(afterRedo(planHistory()));
}

/** Goes back to the untouched plan. That can be undone like any edit. */
export async function discardPlan(): Promise<void> {
  const before = planHistory();
  const plan = withFollowers(await call('plan.untouched', { branch: before.present.plan.scope.branch }));
  // An edit that was made meanwhile is the user's later word.
  if (usePlanStore.getState().past === before.past) showAndSave(afterEdit(before, { plan, isDraft: false }));
}

/** Brings the plan up to a branch that moved from outside, keeping the user's edits. */
export async function catchUpPlan(): Promise<void> {
  const { isDraft } = usePlanStore.getState();
  const before = currentPlan();
  const fresh = await (isDraft || before === widened
    ? call('plan.catchUp', { plan: before })
    : call('plan.untouched', { branch: before.scope.branch }));
  const plan = isDraft ? fresh : withFollowers(fresh);
  if (currentPlan() !== before) return;
  const commitsBuiltOn = ({ scope, placements }: Plan): string =>
    [scope.tip, scope.start, ...scope.follow, ...placements.map(({ from }) => from)].join();
  if (commitsBuiltOn(plan) === commitsBuiltOn(before)) return;
  showAndSave({ ...planHistory(), present: { plan, isDraft } });
  if (isDraft) tellLost(await call('plan.lostEdits', { before, after: plan }));
}
