import type { Direction } from '../../app/api/contract';
import { count } from '../../app/model/text/show';
import { call } from './engine/client';
import { notify } from './notices';
import { openSharePage } from './share';
import { changeRepository } from './workspace';

/** Undoes operations in the order given, and stops at the first that is refused. */
export async function undoInTurn(ids: number[]): Promise<void> {
  const notices = await changeRepository(async () => {
    const all: string[] = [];
    for (const id of ids) {
      const undone = await call('journal.reverse', { id, direction: 'undo' }).catch((error: unknown) => {
        const done = ids.indexOf(id);
        if (done)
          notify({ tone: 'amber', title: `Undid ${done} of ${count(ids.length, 'operation')}`, text: all.join('\n') });
        throw error;
      });
      all.push(...undone.notices);
    }
    return all;
  });
  notify({
    tone: notices.length ? 'amber' : 'green',
    title: `Undid ${count(ids.length, 'operation')}`,
    text: notices.join('\n'),
  });
}

export async function reverseOperation(id: number, direction: Direction): Promise<void> {
  const { title, notices, isPublished } = await changeRepository(() => call('journal.reverse', { id, direction }));
  notify({
    tone: notices.length ? 'amber' : 'green',
    title: direction === 'undo' ? 'Undone' : 'Redone',
    text: [title, ...notices].join('\n'),
    ...(isPublished && { action: { label: 'See what to publish', run: () => openSharePage('publish') } }),
  });
}
