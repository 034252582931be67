import * as z from 'zod';
import { signsTags } from '../../git/signing/settings';
import { requestSchema } from '../../model/combine/branch-request';
import { freeName, makeChange, previewChange } from '../../tasks/combine/branches/change';
import { findLost, wayBack } from '../../tasks/combine/branches/lost';
import { route } from './route';

export const branchRoutes = {
  'branches.preview': route(requestSchema, (request, { session }) => previewChange(session, request)),

  'branches.change': route(requestSchema, async (request, { session }) => {
    const { operation, notices } = await makeChange(session, request);
    return { id: operation.id, title: operation.title, notices };
  }),

  'branches.freeName': route(z.object({ name: z.string() }), ({ name }, { session }) =>
    freeName(session, 'heads', name),
  ),

  'branches.lost': route(z.object({}), (_, { session }) => findLost(session)),

  'branches.wayBack': route(z.object({}), (_, { session }) => wayBack(session)),

  'branches.signsTags': route(z.object({}), async (_, { session }) => signsTags((await session.snapshot()).config)),
};
