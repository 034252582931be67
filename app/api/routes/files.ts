import { basename, isAbsolute, relative, sep } from 'node:path';
import * as z from 'zod';
import { generatedFiles } from '../../firmware/generated';
import { blobAt } from '../../git/objects/blob-at';
import { listFiles } from '../../git/objects/tree-walk';
import { requireTrust } from '../../git/repository/trust';
import { isFile } from '../../model/git/oid';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { stepsById, stepsUnder } from '../../model/plan/graph';
import { planSchema, stepIdSchema } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import { withoutBom } from '../../model/text/lines';
import { decodeExactly, detectEncoding, editedBytes } from '../../system/text/encoding';
import { readUserBytes } from '../../system/text/user-file';
import { findArrivals } from '../../tasks/edit/files/back-fill';
import { readFolder } from '../../tasks/edit/files/read-folder';
import { Workspace } from '../../tasks/edit/files/workspace';
import { route } from './route';

const largestEdited = 5 << 20;
const workspaceSchema = z.object({ branch: z.string(), id: stepIdSchema });
const changeSchema = z.object({ path: pathSchema, from: entrySchema.nullable(), to: entrySchema.nullable() });

export const fileRoutes = {
  'files.list': route(z.object({ commit: oidSchema }), async ({ commit }, { session }) => {
    const { store } = session.repository;
    return [...(await listFiles(store, await store.treeOf(commit)))];
  }),

  /** A file's text for editing; null for one that is binary, a link, or too large. */
  'files.read': route(z.object({ entry: entrySchema }), async ({ entry }, { session }) => {
    const { store } = session.repository;
    if (!isFile(entry) || ((await store.info(entry.oid))?.size ?? 0) > largestEdited) return null;
    const bytes = await store.blob(entry.oid);
    const encoding = detectEncoding(bytes);
    return encoding && { text: withoutBom(decodeExactly(bytes, encoding)), encoding };
  }),

  /** The blob with an editor's text in it. Encoding, byte-order mark and line endings survive. */
  'files.write': route(
    z.object({ original: oidSchema.nullable(), text: z.string() }),
    async ({ original, text }, { session }) => {
      const { store } = session.repository;
      const bytes = original ? await store.blob(original) : Buffer.alloc(0);
      const encoding = detectEncoding(bytes);
      if (!encoding)
        throw new Refusal('binary', 'This is not a text file.', 'Replace it with a file from disk instead.');
      return store.write('blob', editedBytes(bytes, encoding, text));
    },
  ),

  /** Where a file from disk belongs, if it lies in the checkout, and else its name. */
  'files.locate': route(z.object({ file: z.string() }), ({ file }, { session }) => {
    const { location } = session.repository;
    const inside = location.workTree ? relative(location.workTree, file) : '..';
    return {
      name: basename(file),
      path: inside.startsWith('..') || isAbsolute(inside) ? null : inside.split(sep).join('/'),
    };
  }),

  'files.add': route(
    z.object({ path: pathSchema, from: z.union([z.object({ file: z.string() }), z.object({ base64: z.base64() })]) }),
    async ({ path, from }, { session }) =>
      blobAt(
        session.repository.store,
        path,
        'file' in from ? await readUserBytes(from.file, 'file') : Buffer.from(from.base64, 'base64'),
      ),
  ),

  'files.folder': route(z.object({ folder: z.string() }), async ({ folder }, { session }) => ({
    ...(await readFolder(session.repository, folder)),
    name: basename(folder),
  })),

  /** The files that the branch's steps add, from the step `from` on, each as it first appears. */
  'files.arrivals': route(z.object({ plan: planSchema, from: stepIdSchema }), async ({ plan, from }, call) => {
    const { repository } = call.session;
    const { steps, tip } = (await call.session.preview(plan, call)).preview;
    const own = stepsUnder(stepsById(plan.steps), plan.head);
    const later = steps
      .slice(
        Math.max(
          0,
          steps.findIndex(({ id }) => id === from),
        ),
      )
      .filter(({ id }) => own.has(id));
    const { store } = repository;
    const arrivals = await findArrivals(repository, later, call.signal);
    const ever = new Map([
      ...arrivals.map(({ path, entry }) => [path, entry] as const),
      ...(await listFiles(store, await store.treeOf(tip))),
    ]);
    const generated = await generatedFiles(store, ever);
    return arrivals.map((arrival) => ({ ...arrival, generated: generated.has(arrival.path) }));
  }),

  'workspace.find': route(workspaceSchema, ({ branch, id }, { session }) => {
    const workspace = new Workspace(session, branch, id);
    return workspace.exists ? workspace.folder : null;
  }),

  'workspace.open': route(
    workspaceSchema.extend({ commit: oidSchema }),
    async ({ branch, id, commit }, { session }) => {
      requireTrust(session.repository);
      const workspace = new Workspace(session, branch, id);
      await workspace.write(commit);
      return workspace.folder;
    },
  ),

  'workspace.changes': route(workspaceSchema, ({ branch, id }, { session }) =>
    new Workspace(session, branch, id).changes(),
  ),

  'workspace.taken': route(
    workspaceSchema.extend({ files: z.array(changeSchema) }),
    ({ branch, id, files }, { session }) => new Workspace(session, branch, id).taken(files),
  ),

  'workspace.remove': route(workspaceSchema, ({ branch, id }, { session }) =>
    new Workspace(session, branch, id).remove(),
  ),
};
