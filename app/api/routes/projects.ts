import * as z from 'zod';
import { requireTrust } from '../../git/repository/trust';
import { sideSchema } from '../../model/conflict/schema';
import { savedChoicesSchema } from '../../model/conflict/work-schema';
import { entrySchema, pathSchema } from '../../model/git/schema';
import { planSchema } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { sourceSchema } from '../../tasks/edit/conflicts/editing';
import { keepChoices, readChoices } from '../../tasks/edit/conflicts/saved-work';
import { hasMergeDriver, setMergeDriver } from '../../tasks/git-tools/merge-driver';
import { route } from './route';

const fileSchema = sourceSchema.shape.file;
const mergeSchema = z.object({ file: fileSchema, choices: z.record(z.string(), sideSchema) });

// Loaded late, since most repositories have no project file.
const projects = (): Promise<typeof import('../../tasks/edit/conflicts/project-files')> =>
  import('../../tasks/edit/conflicts/project-files');

export const projectRoutes = {
  'project.merge': route(mergeSchema, async ({ file, choices }, { session }) => {
    const merge = await (await projects()).mergeSettings(session.repository.store, file, choices);
    return 'reason' in merge ? merge : merge.rows;
  }),

  'project.readChoices': route(z.object({ file: fileSchema }), ({ file }, { session }) => readChoices(session, file)),

  'project.keepChoices': route(
    z.object({ file: fileSchema, saved: savedChoicesSchema }),
    ({ file, saved }, { session }) => keepChoices(session, file, saved),
  ),

  'project.finish': route(mergeSchema, async ({ file, choices }, { session }) => {
    const { mergeSettings, answerWith } = await projects();
    const merge = await mergeSettings(session.repository.store, file, choices);
    if ('bytes' in merge && merge.bytes) return answerWith(file, session.keepContent(merge.bytes));
    const message = 'reason' in merge ? merge.reason : 'Some settings are still to be decided.';
    throw new Refusal('not-settled', message, 'Choose otherwise, or resolve the file as text.');
  }),

  /** The paths of those that the settings answer without a question. */
  'project.settleable': route(z.object({ files: z.array(fileSchema) }), async ({ files }, { session }) => {
    const { mergeSettings } = await projects();
    const merges = await Promise.all(files.map((file) => mergeSettings(session.repository.store, file)));
    return files.flatMap(({ path }, n) => (merges[n] && 'bytes' in merges[n] && merges[n].bytes ? path : []));
  }),

  'project.settleAll': route(z.object({ plan: planSchema }), async ({ plan }, call) =>
    (await projects()).settleProjects(call.session, plan, (bytes) => call.session.keepContent(bytes), call),
  ),

  'project.compare': route(
    z.object({ path: pathSchema, from: entrySchema, to: entrySchema }),
    async (change, { session }) => (await projects()).compareSettings(session.repository.store, change),
  ),

  'project.hasDriver': route(z.object({}), (_, { session }) => hasMergeDriver(session.repository)),

  'project.setDriver': route(z.object({ wanted: z.boolean() }), async ({ wanted }, { session }) => {
    requireTrust(session.repository);
    await setMergeDriver(session.repository, wanted);
  }),
};
