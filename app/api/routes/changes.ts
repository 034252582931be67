import * as z from 'zod';
import { diffTrees } from '../../git/objects/tree-walk';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { fileChangeSchema, planSchema, stepIdSchema, type Plan } from '../../model/plan/schema';
import type { Preview } from '../../model/preview/types';
import { absorb } from '../../tasks/edit/changes/absorb';
import { findDependencies } from '../../tasks/edit/changes/dependencies';
import { sharesSchema } from '../../tasks/edit/changes/pieces';
import { moveChanges, splitStep } from '../../tasks/edit/changes/rearrange';
import { shownHunks } from '../../tasks/edit/changes/shown-hunks';
import { readUncommitted, takeUncommitted } from '../../tasks/edit/changes/uncommitted';
import { route, type Call } from './route';

const workSchema = z.object({ from: oidSchema, to: oidSchema, staged: z.boolean() });
const ofStep = z.object({ plan: planSchema, id: stepIdSchema, shares: sharesSchema });

const previewOf = async (plan: Plan, call: Call): Promise<Preview> => (await call.session.preview(plan, call)).preview;

export const changeRoutes = {
  'changes.hunks': route(z.object({ from: entrySchema.nullable(), to: entrySchema.nullable() }), (pair, { session }) =>
    shownHunks(session.repository, pair),
  ),

  'changes.split': route(
    ofStep.extend({ messages: z.array(z.string().regex(/\S/, 'needs a message')) }),
    ({ plan, id, shares, messages }, call) =>
      splitStep(call.session.repository, plan, (each) => previewOf(each, call), id, shares, messages),
  ),

  'changes.move': route(ofStep.extend({ target: stepIdSchema }), async ({ plan, id, shares, target }, call) =>
    moveChanges(call.session.repository, plan, (each) => previewOf(each, call), id, shares, target),
  ),

  'changes.dependencies': route(
    z.object({ tip: oidSchema, start: oidSchema.nullable() }),
    async ({ tip, start }, { session, signal }) =>
      findDependencies(session.repository, await session.previewer.walks.range(tip, start), signal),
  ),

  'changes.uncommitted': route(
    z.object({
      branch: z.string(),
      absorbed: z.array(pathSchema),
      planned: oidSchema.nullable(),
      taken: z.array(fileChangeSchema).optional(),
      all: z.boolean().optional(),
    }),
    async ({ branch, ...query }, { session }) => {
      const { repository } = session;
      const { refs } = await session.snapshot();
      const work = branch === refs.current ? await readUncommitted(repository, refs.head, query) : null;
      return work && { ...work, files: (await diffTrees(repository.store, work.from, work.to)).length };
    },
  ),

  'changes.take': route(ofStep.extend({ work: workSchema }), ({ plan, id, shares, work }, { session }) =>
    takeUncommitted(session.repository, plan, work, shares, id),
  ),

  'changes.absorb': route(
    z.object({ plan: planSchema, work: workSchema, skip: z.array(z.string()) }),
    ({ plan, work, skip }, call) => absorb(call.session, plan, work, skip, call),
  ),
};
