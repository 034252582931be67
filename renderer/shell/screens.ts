import type { ComponentType } from 'react';
import { CleanupScreen } from '../cleanup/cleanup-screen';
import { CombineScreen } from '../combine/combine-screen';
import { EditScreen } from '../edit/edit-screen';
import { ReviewScreen } from '../review/review-screen';
import type { ScreenName } from '../stores/view';
import { TimelineScreen } from '../timeline/timeline-screen';

export const screens: { name: ScreenName; title: string; Screen: ComponentType }[] = [
  { name: 'edit', title: 'Edit', Screen: EditScreen },
  { name: 'cleanup', title: 'Clean up', Screen: CleanupScreen },
  { name: 'combine', title: 'Combine', Screen: CombineScreen },
  { name: 'review', title: 'Review', Screen: ReviewScreen },
  { name: 'timeline', title: 'Timeline', Screen: TimelineScreen },
];
