import { attempt, type Notice, notify } from './notices';
import { reverseOperation } from './reverse';

/** Tells the user that an operation is done, and offers to take it back. */
export function announceApplied(
  { id, title, notices }: { id: number; title: string; notices: string[] },
  next?: Notice['next'],
): void {
  notify({
    tone: notices.length ? 'amber' : 'green',
    title: 'Applied',
    text: [title, ...notices].join('\n'),
    next,
    action: { label: 'Take it back', run: () => attempt(reverseOperation(id, 'undo')) },
  });
}
