import { shortRef } from '../../app/model/text/show';
import { draftSaved } from './drafts';
import { editPlanInEngine } from './edit-plan';
import { call } from './engine/client';
import { tellLost } from './lost-edits';
import { attempt, notify } from './notices';
import { currentPlan, usePlanStore } from './plan';
import { withFollowers } from './repository';

/** Shows a branch's draft, or else its untouched plan. */
export async function openPlan(branch: string): Promise<void> {
  await draftSaved();
  const { plan, isDraft, problem, lost } = await call('plan.open', { branch });
  if (problem) notify({ tone: 'amber', title: problem.message, text: problem.cure });
  tellLost(lost);
  usePlanStore.setState({ plan: isDraft ? plan : withFollowers(plan), isDraft, past: [], future: [], run: undefined });
}

export function offerOtherDraft(branch: string, file: string): void {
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
