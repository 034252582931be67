import * as z from 'zod';
import { readJournal, requireOperation } from '../../engine/journal/journal';
import { parseMailmap } from '../../engine/rules/mailmap';
import type { Session } from '../../engine/session';
import { correctionsSchema } from '../../firmware/team-profile';
import type { Snapshot } from '../../git/repository/snapshot';
import { requireTrust } from '../../git/repository/trust';
import { idPairs } from '../../model/git/rewrite';
import { pathSchema, refNameSchema } from '../../model/git/schema';
import { planSchema } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { parseReplacements } from '../../model/rules/replacements';
import { ruleSchema } from '../../model/rules/schema';
import { asIfCopied } from '../../model/share/remote-branches';
import { decodeText } from '../../system/text/encoding';
import { readUserText } from '../../system/text/user-file';
import { Cleaner } from '../../tasks/cleanup/cleaner';
import { saveCorrections } from '../../tasks/cleanup/corrections';
import { planExtraction } from '../../tasks/cleanup/extract';
import { findText } from '../../tasks/cleanup/find-text';
import { glimpse } from '../../tasks/cleanup/glimpse';
import { oldHistoryRefs } from '../../tasks/cleanup/holders';
import { idsAreProvisional, saveIdMap, saveImages } from '../../tasks/cleanup/save';
import type { SecretScan } from '../../tasks/cleanup/secrets/scan';
import { freeSpace, measureSpace } from '../../tasks/cleanup/space';
import { readTicks, saveTicks, ticksSchema } from '../../tasks/cleanup/ticks';
import { previewCopy, warningsOfCopy, writeCopy } from '../../tasks/cleanup/write-copy';
import { type Call, route } from './route';

const staying = z.object({ stay: z.array(refNameSchema) });
const cleaner = (session: Session): Cleaner => Cleaner.of(session.previewer.rewriter);
const scanOf = async (stay: string[], call: Call): Promise<SecretScan> =>
  cleaner(call.session).secretScan((await toExamine(call.session, stay)).refs, stay, call);

/** The window cleans the branches that are only on a server too, unless they are to stay. */
async function toExamine(session: Session, stay: readonly string[]): Promise<Snapshot> {
  const snapshot = await session.snapshot();
  return { ...snapshot, refs: asIfCopied(snapshot.refs, (tracking) => !stay.includes(tracking)) };
}

export const cleanupRoutes = {
  'cleanup.ticks': route(z.object({}), (_, { session }) => readTicks(session)),

  'cleanup.keepTicks': route(ticksSchema, (ticks, { session }) => saveTicks(session, ticks)),

  'cleanup.diagnose': route(staying, async ({ stay }, call) => {
    const { refs } = await toExamine(call.session, stay);
    return (await cleaner(call.session).examine(refs, stay, call)).diagnosis;
  }),

  'cleanup.glimpse': route(staying.extend({ path: z.string() }), async ({ stay, path }, call) => {
    const { session } = call;
    const surveyed = await cleaner(session).survey((await toExamine(session, stay)).refs, stay, call);
    return glimpse(session.repository.store, surveyed, path);
  }),

  /** Adds to the team's profile in the work tree. */
  'cleanup.saveCorrections': route(correctionsSchema, (corrections, { session }) =>
    saveCorrections(session.repository, corrections),
  ),

  'cleanup.endings': route(staying, async ({ stay }, call) =>
    cleaner(call.session).endings(await toExamine(call.session, stay), stay, call),
  ),

  'cleanup.summary': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { session } = call;
    const snapshot = await session.snapshot();
    const outcome = await session.previewer.preview(plan, snapshot, call);
    const summary = await cleaner(session).summary(plan, snapshot.refs, outcome, call);
    return { ...summary, aboutIds: idsAreProvisional(snapshot.config) };
  }),

  /** What the plan leaves wrong in project files and build scripts. */
  'cleanup.checkProjects': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { session } = call;
    const outcome = await session.previewer.preview(plan, await session.snapshot(), call);
    const { referenceWarnings } = await import('../../firmware/project-files/warnings');
    return outcome.preview.status === 'ready' ? referenceWarnings(session.repository.store, plan, outcome, call) : [];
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

  /** Call again until `done` reaches `total`. */
  'cleanup.secrets': route(staying, async ({ stay }, call) => (await scanOf(stay, call)).advance(call)),

  'cleanup.revealSecret': route(staying.extend({ id: z.int() }), async ({ stay, id }, call) =>
    (await scanOf(stay, call)).reveal(id),
  ),

  /** `lines` is a list in git-filter-repo's syntax. */
  'cleanup.findText': route(staying.extend({ lines: z.string() }), async ({ stay, lines }, call) => {
    const { session } = call;
    const surveyed = await cleaner(session).survey((await toExamine(session, stay)).refs, stay, call);
    return findText(session.repository.store, surveyed, parseReplacements(lines, 'the list'), call);
  }),

  'cleanup.readText': route(z.object({ file: z.string() }), ({ file }) => readUserText(file, 'list')),

  /** The user agrees that a rule may run this program. */
  'cleanup.allowCommand': route(z.object({ command: z.string() }), ({ command }, { session }) => {
    requireTrust(session.repository);
    session.previewer.rewriter.filters.allow(command);
  }),

  'cleanup.planExtraction': route(
    z.object({ folder: pathSchema, rules: z.array(ruleSchema) }),
    ({ folder, rules }, call) => planExtraction(call.session, folder, rules, call),
  ),

  'cleanup.tryCopy': route(z.object({ plan: planSchema }), async ({ plan }, call) => {
    const { outcome, ends, commits } = await previewCopy(call.session, plan, call);
    return { commits, refs: ends.map(({ name }) => name), warnings: warningsOfCopy(outcome) };
  }),

  'cleanup.writeCopy': route(z.object({ plan: planSchema, folder: z.string() }), ({ plan, folder }, call) => {
    requireTrust(call.session.repository);
    return writeCopy(call.session, plan, folder, call);
  }),

  'cleanup.saveImages': route(staying.extend({ folder: z.string() }), async ({ stay, folder }, call) => {
    const { session } = call;
    const { diagnosis } = await cleaner(session).examine((await toExamine(session, stay)).refs, stay, call);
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
