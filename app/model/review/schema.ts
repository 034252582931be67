import * as z from 'zod';
import { oidSchema, pathSchema } from '../git/schema';
import { checkCodes } from './check-codes';

export const profileSchema = z.enum(['pr', 'maintainer']);

export const checkCodeSchema = z.enum(checkCodes);

/** A change to the plan that settles a finding. Commits are those of the preview. */
export const editSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('reword'), commit: oidSchema, message: z.string() }),
  z.object({ kind: z.literal('fold'), commit: oidSchema }),
  z.object({ kind: z.literal('untrack'), commit: oidSchema, paths: z.array(pathSchema) }),
  z.object({ kind: z.literal('rebase'), onto: oidSchema.nullable(), flatten: z.boolean() }),
  z.object({ kind: z.literal('spare'), commit: oidSchema }),
  /** Only makes the plan hold the commit. The user then writes the message, or edits the file. */
  z.object({ kind: z.literal('open'), commit: oidSchema, path: pathSchema.nullable() }),
]);
