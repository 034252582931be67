import { isBranch } from '../../app/model/git/refs';
import { shortRef } from '../../app/model/text/show';
import { diffMenu } from '../parts/commit/diff-options';
import { actionMenu, stepsFor } from '../screens/edit/actions';
import { toggleAllFiles, toggleReading } from '../screens/edit/details-header';
import { insertMenu, listMenu, planMenu } from '../screens/edit/plan-menus';
import { useReading } from '../screens/edit/read/reading';
import { focusSearch } from '../screens/edit/search-field';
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
import { itemsOf, type MenuEntry, type MenuItem } from '../ui/menu';
import { repositoryMenu } from './repository-menu';
import { screenMenu } from './screens';

export type Command = MenuItem & { label: string; group: string };

export function reviewPlan(): void {
  if (usePreviewStore.getState().preview?.status === 'ready') useView.setState({ reviewing: true });
}

/** Everything that can be done, or that says why it cannot. Most of it is what the menus offer. */
export function commands(): Command[] {
  const { selection } = useView.getState();
  const branches =
    useRepositoryStore
      .getState()
      .repository?.refs.filter(({ name }) => isBranch(name) && name !== currentPlan().scope.branch) ?? [];
  const onEdit = (entries: MenuEntry[]): MenuEntry[] =>
    itemsOf(entries).map((item) => ({ ...item, run: () => (showScreen('edit'), item.run()) }));
  const groups: Record<string, MenuEntry[]> = {
    'Selected commit':
      selection?.kind === 'steps'
        ? onEdit([
            ...actionMenu(stepsFor(selection.cursor)),
            ...stepMenu(selection.cursor),
            { label: 'Fill the window, or go back to the list', run: toggleReading },
            { label: 'Browse all its files', run: toggleAllFiles },
            { label: 'Who wrote each line', hint: 'Blame', run: () => useReading.setState({ view: 'blame' }) },
            { label: 'File history', run: () => useReading.setState({ view: 'history' }) },
          ])
        : [],
    Plan: [...planCommands(), ...onEdit(planMenu())],
    List: onEdit([
      { label: 'Search the history', shortcut: withCommandKey('F'), run: focusSearch },
      { label: 'Show the planned history', run: () => useView.setState({ side: 'planned' }) },
      { label: 'Show today’s history', run: () => useView.setState({ side: 'today' }) },
      ...listMenu(),
    ]),
    Diff: diffMenu(),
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
    itemsOf(entries).flatMap((item) =>
      typeof item.label === 'string' && item.disabled !== true ? { ...item, label: item.label, group } : [],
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
      disabled:
        preview?.status !== 'ready' && (conflicted ? 'Resolve the conflicts first' : 'The plan has nothing to apply'),
      run: reviewPlan,
    },
    {
      label: 'Resolve the oldest conflict',
      disabled: !conflicted && 'The plan has no conflict',
      run: () => conflicted && resolveStep(conflicted.id),
    },
    {
      label: 'Undo the last edit',
      shortcut: withCommandKey('Z'),
      disabled: !past.length && 'Nothing has been edited',
      run: undoEdit,
    },
    {
      label: 'Redo the last edit',
      shortcut: withCommandKey('Y'),
      disabled: !future.length && 'Nothing has been undone',
      run: redoEdit,
    },
    { label: 'Discard the plan', disabled: !isDraft && 'The plan has no edits', run: () => attempt(discardPlan()) },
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
