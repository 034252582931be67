import { z } from 'zod';
import type { Oid } from '../objects/oid';

/** A tree-to-tree map over a range of commits. */
export const ruleSchema = z.never();
export type Rule = z.infer<typeof ruleSchema>;

/** The blobs that the user supplied for a rule. */
export function ruleContent(_rule: Rule): Oid[] {
  return [];
}
