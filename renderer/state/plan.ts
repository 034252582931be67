import { create } from 'zustand';
import { gitTime } from '../../app/model/git/identity';
import type { Plan } from '../../app/model/plan/schema';
import { sure } from '../../app/model/refusals/refusal';
import { shortRef } from '../../app/model/text/show';
import { call } from './engine/client';
import { turnToSend } from './engine/long-plan';
import { attempt, notify } from './notices';

/** A plan, and whether it holds any of the user's work. */
interface Version {
  plan: Plan;
  isDraft: boolean;
}

interface PlanStore {
  plan: Plan | null;
  isDraft: boolean;
  past: Version[];
  future: Version[];
  /** Edits in a row with the same name, such as keystrokes in one message, are undone together. */
  run: string | undefined;
}

export const usePlanStore = create<PlanStore>(() => ({
  plan: null,
  isDraft: false,
  past: [],
  future: [],
  run: undefined,
}));

const mostUndos = 200;

/** For components that are shown only while there is a plan. */
export function usePlan(): Plan {
  return sure(
    usePlanStore((store) => store.plan),
    'plan',
  );
}

/** One part of the plan, so that a component does not render again for an edit to another. */
export function usePlanPart<Part extends 'scope' | 'rules' | 'mergeOptions'>(part: Part): Plan[Part] {
  return sure(
    usePlanStore((store) => store.plan?.[part]),
    'plan',
  );
}

export function currentPlan(): Plan {
  return sure(usePlanStore.getState().plan, 'plan');
}

/** The one way to change the plan: it can be undone, is saved, and is previewed. */
export function editPlan(edit: (plan: Plan) => Plan, run?: string): void {
  const state = usePlanStore.getState();
  const before = currentPlan();
  const edited = edit(before);
  if (edited === before) return;
  const past =
    run && run === state.run ? state.past : [...state.past, { plan: before, isDraft: state.isDraft }].slice(-mostUndos);
  show({ plan: { ...edited, time: gitTime(new Date()) }, isDraft: true }, { past, future: [], run });
}

/** For an edit that the engine works out. If the user edits meanwhile, it is worked out again. */
export async function editPlanInEngine(edit: (plan: Plan) => Promise<Plan>): Promise<void> {
  const before = currentPlan();
  const edited = await edit(before);
  if (currentPlan() === before) editPlan(() => edited);
  else if (currentPlan().scope.branch === before.scope.branch) await editPlanInEngine(edit);
}

export function undoEdit(): void {
  const { past, future, isDraft } = usePlanStore.getState();
  const previous = past.at(-1);
  if (previous)
    show(previous, { past: past.slice(0, -1), future: [{ plan: currentPlan(), isDraft }, ...future], run: undefined });
}

export function redoEdit(): void {
  const { past, future, isDraft } = usePlanStore.getState();
  const [next, ...rest] = future;
  if (next) show(next, { past: [...past, { plan: currentPlan(), isDraft }], future: rest, run: undefined });
}

/** Shows a branch's draft, or else its untouched plan. */
export async function openPlan(branch: string): Promise<void> {
  await draftSaved();
  const { plan, isDraft, problem } = await call('plan.open', { branch });
  if (problem) notify({ tone: 'amber', title: problem.message, text: problem.cure });
  usePlanStore.setState({ plan, isDraft, past: [], future: [], run: undefined });
}

/** Goes back to the untouched plan. That can be undone like any edit. */
export async function discardPlan(): Promise<void> {
  const { past, isDraft } = usePlanStore.getState();
  const before = currentPlan();
  const plan = await call('plan.untouched', { branch: before.scope.branch });
  // An edit that was made meanwhile is the user's later word.
  if (usePlanStore.getState().past !== past) return;
  show({ plan, isDraft: false }, { past: [...past, { plan: before, isDraft }], future: [], run: undefined });
}

/** Brings the plan up to a branch that moved from outside, keeping the user's edits. */
export async function catchUpPlan(): Promise<void> {
  const { isDraft } = usePlanStore.getState();
  const before = currentPlan();
  const plan = await (isDraft
    ? call('plan.catchUp', { plan: before })
    : call('plan.untouched', { branch: before.scope.branch }));
  if (currentPlan() !== before) return;
  const footing = ({ scope, placements }: Plan): string =>
    [scope.tip, scope.start, ...placements.map(({ from }) => from)].join();
  if (footing(plan) !== footing(before)) show({ plan, isDraft }, {});
}

let saving: Promise<void> = Promise.resolve();
const unsaved = new Map<string, Version>();

function show(version: Version, history: Partial<PlanStore>): void {
  usePlanStore.setState({ ...version, ...history });
  const { branch } = version.plan.scope;
  // One save at a time, of the newest version only, so that typing does not queue up a write per key.
  unsaved.set(branch, version);
  const save = async (): Promise<void> => {
    await turnToSend(version.plan);
    const newest = unsaved.get(branch);
    unsaved.delete(branch);
    if (!newest) return;
    if (!newest.isDraft) return void (await call('plan.discard', { branch }));
    const replaced = await call('plan.keep', { plan: newest.plan });
    if (replaced) offerOtherDraft(branch, replaced);
  };
  attempt((saving = saving.then(save, save)));
}

function offerOtherDraft(branch: string, file: string): void {
  const takeOver = async (): Promise<void> => {
    if (currentPlan().scope.branch !== branch) await openPlan(branch);
    await editPlanInEngine(() => call('plan.load', { file }));
  };
  notify({
    tone: 'amber',
    title: `${shortRef(branch)} had another draft`,
    text: 'It came from another window, or no longer fitted the branch. This plan has taken its place.',
    action: { label: 'Use that one', run: () => attempt(takeOver()) },
  });
}

/** Resolves once no save is under way. One that failed has been reported already. */
export function draftSaved(): Promise<void> {
  return saving.catch(() => undefined);
}
