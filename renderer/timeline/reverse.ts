import type { Direction } from '../../app/journal/undo';
import { call } from '../api/client';
import { notify } from '../stores/notices';
import { changeRepository } from '../stores/workspace';

export async function reverseOperation(id: number, direction: Direction): Promise<void> {
  const { title, notices } = await changeRepository(() => call('journal.reverse', { id, direction }));
  notify({
    tone: notices.length ? 'amber' : 'green',
    title: direction === 'undo' ? 'Undone' : 'Redone',
    text: [title, ...notices].join('\n'),
  });
}
