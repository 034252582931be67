import { z } from 'zod';
import { reverse } from '../../engine/apply/undo';
import { readJournal } from '../../engine/journal/journal';
import { summarize } from '../../engine/journal/summary';
import { requireTrust } from '../../git/repository/trust';
import { route } from './route';

export const journalRoutes = {
  /** Newest first. */
  'journal.list': route(z.object({}), (_, { session }) => readJournal(session.repository).map(summarize).reverse()),

  'journal.reverse': route(
    z.object({ id: z.int(), direction: z.enum(['undo', 'redo']) }),
    async ({ id, direction }, { session }) => {
      requireTrust(session.repository);
      const { operation, notices } = await reverse(session.repository, id, direction);
      return { title: operation.title, notices };
    },
  ),
};
