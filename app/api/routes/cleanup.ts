import { z } from 'zod';
import { readJournal, requireOperation } from '../../engine/journal/journal';
import { parseMailmap } from '../../engine/rules/mailmap';
import type { Session } from '../../engine/session';
import { requireTrust } from '../../git/repository/trust';
import { idPairs } from '../../model/git/rewrite';
import { refNameSchema } from '../../model/git/schema';
import { planSchema } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { decodeText } from '../../system/text/encoding';
import { Cleaner } from '../../tasks/cleanup/cleaner';
import { oldHistoryRefs } from '../../tasks/cleanup/holders';
import { idsAreProvisional, saveIdMap, saveImages } from '../../tasks/cleanup/save';
import { freeSpace, measureSpace } from '../../tasks/cleanup/space';
import { readTicks, saveTicks, ticksSchema } from '../../tasks/cleanup/ticks';
import { route } from './route';

const staying = z.object({ stay: z.array(refNameSchema) });
const cleaner = (session: Session): Cleaner => Cleaner.of(session.previewer.rewriter);

export const cleanupRoutes = {
  'cleanup.ticks': route(z.object({}), (_, { session }) => readTicks(session)),

  'cleanup.keepTicks': route(ticksSchema, (ticks, { session }) => saveTicks(session, ticks)),

  'cleanup.diagnose': route(staying, async ({ stay }, call) => {
    const { refs } = await call.session.snapshot();
    return (await cleaner(call.session).examine(refs, stay, call)).diagnosis;
  }),

  'cleanup.endings': route(staying, async ({ stay }, call) =>
    cleaner(call.session).endings(await call.session.snapshot(), stay, call),
  ),

  'cleanup.summary': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { session } = call;
    const snapshot = await session.snapshot();
    const outcome = await session.previewer.preview(plan, snapshot, call);
    const summary = await cleaner(session).summary(plan, snapshot.refs, outcome, call);
    return { ...summary, aboutIds: idsAreProvisional(snapshot.config) };
  }),

  /** Stores a file to inject, and gives the id by which a rule can name it. */
  'cleanup.keepFile': route(z.object({ base64: z.base64() }), ({ base64 }, { session }) =>
    session.keepContent(Buffer.from(base64, 'base64')),
  ),

  'cleanup.readMailmap': route(z.object({ name: z.string(), base64: z.base64() }), ({ name, base64 }) => {
    const decoded = decodeText(Buffer.from(base64, 'base64'));
    if (!decoded) throw new Refusal('bad-file', `${name} is not a text file.`, 'Choose a .mailmap file.');
    return parseMailmap(decoded.text, name);
  }),

  'cleanup.saveIdMap': route(z.object({ plan: planSchema, file: z.string() }), async ({ plan, file }, call) => {
    await saveIdMap(file, idPairs((await call.session.preview(plan, call)).rewrite));
  }),

  /** The ids that an operation on the Timeline changed. */
  'cleanup.saveAppliedIds': route(z.object({ id: z.int(), file: z.string() }), async ({ id, file }, { session }) => {
    const { repository } = session;
    await saveIdMap(file, requireOperation(repository, readJournal(repository), id).ids ?? []);
  }),

  'cleanup.saveImages': route(staying.extend({ folder: z.string() }), async ({ stay, folder }, call) => {
    const { session } = call;
    const { diagnosis } = await cleaner(session).examine((await session.snapshot()).refs, stay, call);
    await saveImages(session.repository.store, diagnosis.taggedImages, folder);
  }),

  'cleanup.oldHistory': route(z.object({}), async (_, { session }) =>
    oldHistoryRefs(session.repository, (await session.snapshot()).refs),
  ),

  'space.measure': route(z.object({}), (_, { session }) => measureSpace(session.repository)),

  'space.free': route(z.object({ deleting: z.array(refNameSchema) }), ({ deleting }, { session }) => {
    requireTrust(session.repository);
    return freeSpace(session.repository, deleting);
  }),
};
