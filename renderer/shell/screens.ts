import type { ComponentType } from 'react';
import { CleanupScreen } from '../cleanup/cleanup-screen';
import { EditScreen } from '../edit/edit-screen';
import type { ScreenName } from '../stores/view';
import { TimelineScreen } from '../timeline/timeline-screen';

export const screens: { name: ScreenName; title: string; Screen: ComponentType }[] = [
  { name: 'edit', title: 'Edit', Screen: EditScreen },
  { name: 'cleanup', title: 'Clean up', Screen: CleanupScreen },
  { name: 'timeline', title: 'Timeline', Screen: TimelineScreen },
];
