import * as z from 'zod';
import { requireTrust } from '../../git/repository/trust';
import { mergeableFile } from '../../model/conflict/conflict';
import { answerSchema } from '../../model/conflict/schema';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { Refusal, sure } from '../../model/refusals/refusal';
import { show } from '../../model/text/show';
import { act, requireUnderWay } from '../../tasks/under-way/act';
import { branchAt } from '../../tasks/under-way/rescue';
import { changedOnDisk, readFromDisk, reopen, resolve } from '../../tasks/under-way/resolve';
import { readUnderWay } from '../../tasks/under-way/state';
import { actions, type UnderWay, type UnderWayConflict } from '../../tasks/under-way/types';
import { route } from './route';

function conflictOf({ conflicts }: UnderWay, key: string): UnderWayConflict {
  const conflict = conflicts.find((listed) => listed.key === key);
  if (conflict) return conflict;
  throw new Refusal(
    'moved-on',
    'Git has moved on, and this conflict is gone.',
    'Go back, and look where it stands now.',
  );
}

export const underWayRoutes = {
  'underWay.read': route(z.object({}), (_, { session }) => readUnderWay(session.previewer.mergerFor({}))),

  'underWay.disk': route(z.object({ path: pathSchema, placed: entrySchema.nullable() }), (file, { session }) =>
    readFromDisk(session.repository, file),
  ),

  /** `disk` is the file as the user saw it. If another program has changed it since, nothing is written. */
  'underWay.resolve': route(
    z.object({ key: z.string(), answer: answerSchema, disk: oidSchema.nullable() }),
    async ({ key, answer, disk }, { session }) => {
      requireTrust(session.repository);
      const merger = session.previewer.mergerFor({});
      const state = await requireUnderWay(merger);
      const conflict = conflictOf(state, key);
      const [file] = conflict.files;
      if (file && (await readFromDisk(session.repository, file)) !== disk) throw changedOnDisk(show(conflict.path));
      await resolve(merger, state, conflict, answer);
      return readUnderWay(merger);
    },
  ),

  'underWay.reopen': route(z.object({ key: z.string() }), async ({ key }, { session }) => {
    requireTrust(session.repository);
    const merger = session.previewer.mergerFor({});
    const conflict = conflictOf(await requireUnderWay(merger), key);
    if (!mergeableFile(conflict))
      throw new Refusal('not-possible', 'This conflict cannot be started again.', 'Choose another answer instead.');
    await reopen(session.repository, conflict);
    return readUnderWay(merger);
  }),

  'underWay.act': route(
    z.object({ action: z.enum(actions), message: z.string().regex(/\S/).optional() }),
    ({ action, message }, { session }) => {
      requireTrust(session.repository);
      return act(session.previewer.mergerFor({}), action, message);
    },
  ),

  /** Names the commits made so far, and gives the name that was free. */
  'underWay.keep': route(z.object({ name: z.string().min(1) }), async ({ name }, { session }) => {
    const { head } = await requireUnderWay(session.previewer.mergerFor({}));
    return branchAt(session.repository, name, sure(head, 'commit so far').oid);
  }),
};
