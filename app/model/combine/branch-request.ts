import * as z from 'zod';
import { oidSchema, refNameSchema } from '../git/schema';

/** `name` is as the user typed it; `ref` is a full name. */
export const requestSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('create'), name: z.string(), at: oidSchema, switchTo: z.boolean() }),
  z.object({ kind: z.literal('rescue'), name: z.string(), at: oidSchema }),
  z.object({ kind: z.literal('rename'), ref: refNameSchema, name: z.string() }),
  z.object({ kind: z.literal('switch'), ref: refNameSchema }),
  /** `at` is where the user saw it. */
  z.object({ kind: z.literal('delete'), ref: refNameSchema, at: oidSchema }),
  z.object({ kind: z.literal('tag'), name: z.string(), at: oidSchema, message: z.string(), signed: z.boolean() }),
  /** `from` is what the tag held when the user saw it. */
  z.object({ kind: z.literal('move-tag'), ref: refNameSchema, from: oidSchema, at: oidSchema }),
  z.object({ kind: z.literal('try'), at: oidSchema }),
]);
export type BranchRequest = z.infer<typeof requestSchema>;
