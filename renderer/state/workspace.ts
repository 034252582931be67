import { stepId } from '../../app/model/plan/graph';
import { problemOf } from '../../app/model/refusals/refusal';
import { loadCommits } from './commits';
import { draftSaved, onDraftReplaced } from './drafts';
import { catchUpPlan } from './edit-plan';
import { call, onChanged, onHeld } from './engine/client';
import { attempt, notify, showHeldFile } from './notices';
import { offerOtherDraft, openPlan } from './open-plan';
import { currentPlan, usePlanStore } from './plan';
import { requestPreview, usePreviewStore } from './preview';
import { setRepository, useRepositoryStore } from './repository';
import { onlyStep, type Selection } from './selection';
import { useView } from './view';

// What ties the stores together: the repository leads, the plan follows it, and the preview follows the plan.

let turn: Promise<unknown> = Promise.resolve();

/** Opening, refreshing and applying each take several calls, and must not interleave. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = turn.then(work, work);
  turn = result;
  return result;
}

export function startWorkspace(): void {
  onChanged(() => attempt(refresh()));
  onHeld(showHeldFile);
  onDraftReplaced(offerOtherDraft);
  usePlanStore.subscribe(({ plan }, before) => {
    if (!plan || plan === before.plan) return;
    // Undoing an edit can bring back a plan from before the branch moved.
    if (plan.scope.tip !== before.plan?.scope.tip && plan.scope.tip !== tipOf(plan.scope.branch))
      return attempt(refresh());
    attempt(loadCommits(plan, false));
    attempt(requestPreview(plan));
  });
}

function tipOf(branch: string): string | null {
  const { repository } = useRepositoryStore.getState();
  return (branch === 'HEAD' ? repository?.head : repository?.refs.find(({ name }) => name === branch)?.oid) ?? null;
}

export function openRepository(path: string): Promise<void> {
  return inTurn(async () => {
    const { state, recovery, moved } = await call('repository.open', { path });
    for (const title of [recovery, moved]) if (title) notify({ tone: 'amber', title });
    setRepository(state);
    await openPlan(state.current);
    document.title = `${state.name} – Respin`;
    // A reload, after a crash for one, comes back to this repository.
    location.hash = encodeURIComponent(state.path);
  });
}

/** Starts the window afresh on another repository, or with null on the welcome screen, so that no store lingers. */
export async function switchRepository(path: string | null): Promise<void> {
  await draftSaved();
  location.hash = path === null ? 'welcome' : encodeURIComponent(path);
  location.reload();
}

export function editBranch(branch: string): Promise<void> {
  useView.setState({ selection: null, resolving: null });
  return inTurn(() => openPlan(branch));
}

/** Catches up with the repository. */
export function refresh(): Promise<void> {
  return inTurn(() => catchUp(false));
}

/** Runs a call that changes the repository, and then catches up. With `planDone`, a new plan starts if it succeeds. */
export function changeRepository<T>(change: () => Promise<T>, planDone = false): Promise<T> {
  return inTurn(async () => {
    await draftSaved();
    let succeeded = false;
    try {
      const result = await change();
      succeeded = true;
      return result;
    } catch (error) {
      // The history has changed, although some files have yet to follow.
      succeeded = problemOf(error).code === 'unfinished';
      throw error;
    } finally {
      await catchUp(planDone && succeeded);
    }
  });
}

/** The selected commit, by the id that the previewed plan gives it. */
function selectionAfterApply(): Selection {
  const { selection } = useView.getState();
  if (selection?.kind !== 'steps' || currentPlan().rules.length) return null;
  const result = usePreviewStore.getState().results.get(selection.cursor);
  return result ? result.commit && onlyStep(stepId(result.commit)) : null;
}

async function catchUp(startAfresh: boolean): Promise<void> {
  const before = useRepositoryStore.getState().repository;
  if (!before || !usePlanStore.getState().plan) return;
  const selected = selectionAfterApply();
  const state = await call('repository.state', {});
  setRepository(state);
  const plan = currentPlan();
  const { branch } = plan.scope;
  const isGone = branch !== state.current && (branch === 'HEAD' || !tipOf(branch));
  const followsCheckout = branch === before.current && branch !== state.current && !usePlanStore.getState().isDraft;
  if (startAfresh) useView.setState({ selection: selected, resolving: null });
  if (isGone || followsCheckout) await openPlan(state.current);
  else await (startAfresh ? openPlan(branch) : catchUpPlan());
  attempt(loadCommits(currentPlan(), true));
  attempt(requestPreview(currentPlan()));
}
