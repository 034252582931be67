import type { ComponentType } from 'react';
import { EditScreen } from '../screens/edit/edit-screen';
import { showScreen, type ScreenName } from '../state/view';
import { TimelineScreen } from '../screens/timeline/timeline-screen';
import { withCommandKey } from '../ui/keys';
import { loadedLater } from '../ui/loaded-later';
import type { MenuEntry } from '../ui/menu';

// The window opens on Edit, and need not wait for these.
const CleanupScreen = loadedLater(async () => (await import('../screens/cleanup/cleanup-screen')).CleanupScreen);
const CombineScreen = loadedLater(async () => (await import('../screens/combine/combine-screen')).CombineScreen);
const ReviewScreen = loadedLater(async () => (await import('../screens/review/review-screen')).ReviewScreen);

export const screens: { name: ScreenName; title: string; Screen: ComponentType }[] = [
  { name: 'edit', title: 'Edit', Screen: EditScreen },
  { name: 'cleanup', title: 'Clean up', Screen: CleanupScreen },
  { name: 'combine', title: 'Combine', Screen: CombineScreen },
  { name: 'review', title: 'Review', Screen: ReviewScreen },
  { name: 'timeline', title: 'Timeline', Screen: TimelineScreen },
];

export function screenMenu(): MenuEntry[] {
  return screens.map(({ name, title }, n) => ({
    label: title,
    shortcut: withCommandKey(String(n + 1)),
    run: () => showScreen(name),
  }));
}
