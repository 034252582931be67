import { lazy, type ComponentType } from 'react';
import { EditScreen } from '../edit/edit-screen';
import type { ScreenName } from '../stores/view';
import { TimelineScreen } from '../timeline/timeline-screen';

// The window opens on Edit, and need not wait for these.
const CleanupScreen = lazy(async () => ({ default: (await import('../cleanup/cleanup-screen')).CleanupScreen }));
const CombineScreen = lazy(async () => ({ default: (await import('../combine/combine-screen')).CombineScreen }));
const ReviewScreen = lazy(async () => ({ default: (await import('../review/review-screen')).ReviewScreen }));

export const screens: { name: ScreenName; title: string; Screen: ComponentType }[] = [
  { name: 'edit', title: 'Edit', Screen: EditScreen },
  { name: 'cleanup', title: 'Clean up', Screen: CleanupScreen },
  { name: 'combine', title: 'Combine', Screen: CombineScreen },
  { name: 'review', title: 'Review', Screen: ReviewScreen },
  { name: 'timeline', title: 'Timeline', Screen: TimelineScreen },
];
