import { savingCaveat } from '../../app/model/rules/kinds';
import { showRegisterDialog } from '../screens/git-tools/register-dialog';
import { showWhichGitDialog } from '../screens/git-tools/which-git-dialog';
import { editPlan } from '../state/edit-plan';
import { call } from '../state/engine/client';
import { host } from '../state/engine/host';
import { attempt, notify } from '../state/notices';
import { pickFiles, pickFolder, pickSaveFile } from '../state/pick';
import { currentPlan } from '../state/plan';
import { setOldestFirst, useView } from '../state/view';
import { editBranch, switchRepository } from '../state/workspace';
import type { MenuEntry } from '../ui/menu';

async function openAnother(): Promise<void> {
  const path = await pickFolder('Open a project folder');
  if (path && host.desktop) host.desktop.ask({ kind: 'open', path });
  else if (path) await switchRepository(path);
}

async function savePlanAs(): Promise<void> {
  const file = await pickSaveFile('Save the plan', 'plan.json');
  if (!file) return;
  await call('plan.save', { plan: currentPlan(), file });
  const caveat = savingCaveat(currentPlan().rules);
  notify({ tone: caveat ? 'amber' : 'green', title: 'Plan saved', text: caveat ? `${file}\n${caveat}` : file });
}

async function openSavedPlan(): Promise<void> {
  const [file] = await pickFiles('Open a saved plan');
  if (!file) return;
  const plan = await call('plan.load', { file });
  if (plan.scope.branch !== currentPlan().scope.branch) await editBranch(plan.scope.branch);
  editPlan(() => plan);
}

export function savedPlanMenu(): MenuEntry[] {
  return [
    { label: 'Save the plan…', run: () => attempt(savePlanAs()) },
    { label: 'Open a saved plan…', run: () => attempt(openSavedPlan()) },
  ];
}

export function orderMenu(): MenuEntry[] {
  const { oldestFirst } = useView.getState();
  return [
    { label: 'Newest commits first', checked: !oldestFirst, run: () => setOldestFirst(false) },
    { label: 'Oldest commits first', checked: oldestFirst, run: () => setOldestFirst(true) },
  ];
}

export function gitToolMenu(): MenuEntry[] {
  return [
    { label: 'Use Respin from Git…', run: showRegisterDialog },
    { label: 'Which Git to use…', run: showWhichGitDialog },
  ];
}

export function repositoryMenu(): MenuEntry[] {
  return [
    { label: 'Open another folder…', run: () => attempt(openAnother()) },
    { label: 'Recent repositories', run: () => attempt(switchRepository(null)) },
    'separator',
    ...savedPlanMenu(),
    'separator',
    ...orderMenu(),
    'separator',
    ...gitToolMenu(),
  ];
}
