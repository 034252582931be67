import * as z from 'zod';
import { hunkAnswersSchema } from '../../model/conflict/schema';
import { encodingSchema, workSchema } from '../../model/conflict/work-schema';
import { modes } from '../../model/git/oid';
import { imageOf } from '../../model/git/rewrite';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { planSchema, stepIdSchema } from '../../model/plan/schema';
import { count, show } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';
import { answerAsOriginal } from '../../tasks/edit/conflicts/as-original';
import { finishFile, loadMerge, openFile, sourceSchema } from '../../tasks/edit/conflicts/editing';
import { lastChange } from '../../tasks/edit/conflicts/last-change';
import { keepWork } from '../../tasks/edit/conflicts/saved-work';
import { route } from './route';

export const conflictRoutes = {
  'conflict.open': route(
    z.object({
      source: sourceSchema,
      chosen: encodingSchema.nullable(),
      answer: oidSchema.nullable(),
      hunkAnswers: z.array(hunkAnswersSchema).optional(),
      /** The released name of `hunkAnswers`. */
      lessons: z.array(hunkAnswersSchema).default([]),
    }),
    ({ source, lessons, hunkAnswers = lessons, ...known }, { session }) =>
      openFile(session, source, { ...known, hunkAnswers }),
  ),

  /** Only fills the caches that `conflict.open` reads. */
  'conflict.prepare': route(sourceSchema, async (source, { session }) => void (await loadMerge(session, source))),

  'conflict.keepWork': route(
    z.object({ id: z.string().regex(/^[0-9a-f]{64}$/), work: workSchema.nullable() }),
    ({ id, work }, { session }) => keepWork(session, id, work),
  ),

  'conflict.finish': route(
    z.object({
      source: sourceSchema,
      encoding: encodingSchema,
      texts: z.array(z.string()),
      mode: entrySchema.shape.mode,
    }),
    ({ source, ...result }, { session }) => finishFile(session, source, result),
  ),

  /** A few words by which to tell one side's file from the other's. */
  'conflict.describe': route(z.object({ entry: entrySchema }), async ({ entry }, { session }) => {
    const { store } = session.repository;
    if (entry.mode === modes.submodule) return '';
    if (entry.mode === modes.symlink) return `Points at ${show(toRaw(await store.blob(entry.oid)))}`;
    return count((await store.info(entry.oid))?.size ?? 0, 'byte');
  }),

  'conflict.lastChange': route(
    z.object({
      commit: oidSchema,
      path: pathSchema,
      blob: oidSchema,
      lines: z.object({ first: z.int().min(1), count: z.int().min(1) }),
    }),
    ({ lines, ...file }, { session, signal }) => lastChange(session.repository, file, lines, signal),
  ),

  'conflict.asOriginal': route(
    z.object({ plan: planSchema, step: stepIdSchema, paths: z.array(pathSchema).min(1) }),
    async ({ plan, step, paths }, call) => {
      const { previewer, repository } = call.session;
      const range = await previewer.walks.range(plan.scope.tip, plan.scope.start);
      const { sources } = await previewer.rewriter.rewrite(plan, await call.session.snapshot(), call);
      const found = await answerAsOriginal(
        previewer.mergerFor(plan.mergeOptions),
        plan,
        range,
        (oid) => imageOf(sources, oid) ?? oid,
        step,
        paths,
      );
      // What rules or edits made of a file is in no repository yet, and a draft must hold whatever it names.
      const isNew = plan.rules.length > 0 || found?.withEdits;
      for (const { entry } of isNew && found?.answer.kind === 'files' ? found.answer.files : []) {
        if (entry && entry.mode !== modes.submodule) call.session.keepContent(await repository.store.blob(entry.oid));
      }
      return found;
    },
  ),

  /** Which of these paths an IDE generates, going by the project files in these trees, each with the reason. */
  'conflict.generated': route(
    z.object({ trees: z.array(oidSchema), paths: z.array(z.string()) }),
    async ({ trees, paths }, { session }) => {
      const { generatedIn } = await import('../../firmware/generated');
      const found = await Promise.all(trees.map((tree) => generatedIn(session.repository.store, tree)));
      return paths.flatMap((path) => {
        const why = found.find((generated) => generated.has(path))?.get(path);
        return why === undefined ? [] : { path, why };
      });
    },
  ),
};
