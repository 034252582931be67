import { z } from 'zod';
import { route } from '../api/route';
import { requireTrust } from '../settings/trust';
import { readJournal } from './journal';
import { summarize } from './summary';
import { reverse } from './undo';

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
