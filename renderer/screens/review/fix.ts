import type { StepId } from '../../../app/model/plan/schema';
import type { Fix } from '../../../app/model/review/catalogue';
import { editPlanInEngine } from '../../state/edit-plan';
import { call } from '../../state/engine/client';
import { useReviewSettings } from '../../state/review-settings';
import { selectStep, showScreen } from '../../state/view';
import { useMessageFocus } from '../edit/actions';
import { editFiles } from '../edit/files/open';
import { buildFormId } from './build-section';

/** A command that is only a suggestion so far is shown, not run. */
function build(): void {
  const form = document.forms.namedItem(buildFormId);
  form?.querySelector('textarea')?.focus();
  if (useReviewSettings.getState().settings?.build.command) form?.requestSubmit();
}

/** Makes a finding's fix. Like any edit of the plan, it can be undone. */
export async function makeFix(fix: Fix): Promise<void> {
  if (fix.kind === 'build') return build();
  const about: { step: StepId | null } = { step: null };
  await editPlanInEngine(async (before) => {
    const { plan, step } = await call('review.fix', { plan: before, edit: fix });
    about.step = step;
    return fix.kind === 'open' && plan.scope.start === before.scope.start ? before : plan;
  });
  if (fix.kind !== 'open' || !about.step) return;
  selectStep(about.step);
  showScreen('edit');
  if (fix.path) editFiles(about.step, fix.path);
  else useMessageFocus.setState({ wanted: true });
}
