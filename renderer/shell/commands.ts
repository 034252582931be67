import { isBranch } from '../../app/model/git/refs';
import { shortRef } from '../../app/model/text/show';
import { actionMenu, stepsFor } from '../screens/edit/actions';
import { insertMenu, planMenu } from '../screens/edit/plan-menus';
import { stepMenu } from '../screens/edit/step-menu';
import { discardPlan, redoEdit, undoEdit } from '../state/edit-plan';
import { showHelp } from '../state/help';
import { attempt } from '../state/notices';
import { currentPlan, usePlanStore } from '../state/plan';
import { usePreviewStore } from '../state/preview';
import { useRepositoryStore } from '../state/repository';
import { openSharePage } from '../state/share';
import { resolveStep, showScreen, useView } from '../state/view';
import { editBranch } from '../state/workspace';
import { withCommandKey } from '../ui/keys';
import type { MenuEntry, MenuItem } from '../ui/menu';
import { repositoryMenu } from './repository-menu';
import { screenMenu } from './screens';

export type Command = MenuItem & { label: string; group: string };

export function reviewPlan(): void {
  if (usePreviewStore.getState().preview?.status === 'ready') useView.setState({ reviewing: true });
}

/** Everything that can be done right now. Most of it is what the menus offer. */
export function commands(): Command[] {
  const { selection } = useView.getState();
  const branches =
    useRepositoryStore
      .getState()
      .repository?.refs.filter(({ name }) => isBranch(name) && name !== currentPlan().scope.branch) ?? [];
  const onEdit = (entries: MenuEntry[]): MenuEntry[] =>
    entries.map((entry) =>
      typeof entry === 'object' ? { ...entry, run: () => (showScreen('edit'), entry.run()) } : entry,
    );
  const groups: Record<string, MenuEntry[]> = {
    'Selected commit':
      selection?.kind === 'steps'
        ? onEdit([...actionMenu(stepsFor(selection.cursor)), ...stepMenu(selection.cursor)])
        : [],
    Plan: [...planCommands(), ...onEdit(planMenu())],
    Insert: onEdit(insertMenu()),
    'Go to': screenMenu(),
    Repository: repositoryMenu(),
    Team: [
      { label: 'Publish…', run: () => openSharePage('publish') },
      { label: 'Catch up with a rewritten history', run: () => openSharePage('catch-up') },
    ],
    Help: helpMenu().slice(1),
    'Edit the branch': branches.map(({ name }) => ({ label: shortRef(name), run: () => attempt(editBranch(name)) })),
  };
  return Object.entries(groups).flatMap(([group, entries]) =>
    entries.flatMap((entry) =>
      typeof entry === 'object' && typeof entry.label === 'string' && !entry.disabled
        ? { ...entry, label: entry.label, group }
        : [],
    ),
  );
}

export function planCommands(): MenuEntry[] {
  const { past, future, isDraft } = usePlanStore.getState();
  const { preview } = usePreviewStore.getState();
  const conflicted = preview?.steps.find(({ state }) => state === 'conflict');
  return [
    {
      label: 'Review and apply',
      shortcut: withCommandKey('Enter'),
      disabled: preview?.status !== 'ready',
      run: reviewPlan,
    },
    {
      label: 'Resolve the oldest conflict',
      disabled: !conflicted,
      run: () => conflicted && resolveStep(conflicted.id),
    },
    { label: 'Undo the last edit', shortcut: withCommandKey('Z'), disabled: !past.length, run: undoEdit },
    { label: 'Redo the last edit', shortcut: withCommandKey('Y'), disabled: !future.length, run: redoEdit },
    { label: 'Discard the plan', disabled: !isDraft, run: () => attempt(discardPlan()) },
  ];
}

export function helpMenu(): MenuEntry[] {
  return [
    { label: 'Find a command…', shortcut: withCommandKey('K'), run: () => showHelp('palette') },
    { label: 'Keyboard shortcuts', shortcut: '?', run: () => showHelp('keys') },
    { label: 'Git’s words', run: () => showHelp('words') },
    { label: 'About Respin', hint: 'The Git in use, and a log for bug reports', run: () => showHelp('about') },
  ];
}
