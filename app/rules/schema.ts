import { z } from 'zod';
import type { Oid } from '../objects/oid';
import { oidSchema, pathSchema } from '../objects/schema';

/** The commits that descend from `from` and lead to `to`, both included. Null leaves that end open. */
export const rangeSchema = z.object({ from: oidSchema.nullable(), to: oidSchema.nullable() });
export type Range = z.infer<typeof rangeSchema>;

const line = z.string().regex(/^[^\r\n\0]+$/, 'must be one line of text');
const identityPart = z.string().regex(/^[^<>\r\n\0]*$/, 'cannot hold < or >');

export const correctionSchema = z.object({
  oldEmail: identityPart,
  /** Without it, every name that goes with the address is corrected. */
  oldName: identityPart.optional(),
  name: identityPart.optional(),
  email: identityPart.optional(),
});
export type Correction = z.infer<typeof correctionSchema>;

const base = z.object({
  /** The suggestion that this rule came from, so that the window can show the two as one. */
  finding: z.string().optional(),
});
const ranged = base.extend({ range: rangeSchema.optional() });
const extending = base.extend({
  lines: z.array(line),
  /** Whether the lines arrive in a new first commit of their own. */
  opening: z.boolean().optional(),
});

/**
 * A change to every commit in a range. Whatever their order in the plan, rules act in this one: remove what no rule
 * keeps, move, inject, extend .gitignore and .gitattributes, convert line endings.
 */
export const ruleSchema = z.discriminatedUnion('kind', [
  ranged.extend({ kind: z.literal('remove'), patterns: z.array(line).min(1) }),
  ranged.extend({ kind: z.literal('keep'), patterns: z.array(line).min(1) }),
  ranged.extend({ kind: z.literal('move'), from: pathSchema, to: pathSchema }),
  ranged.extend({
    kind: z.literal('inject'),
    path: pathSchema,
    content: oidSchema,
    where: z.enum(['missing', 'always']),
    executable: z.boolean().optional(),
  }),
  /** Extends .gitignore with its lines, and with whatever the plan removes. */
  extending.extend({ kind: z.literal('ignore') }),
  /** Extends .gitattributes with its lines, and converts files in no commit, in one new commit, or in all. */
  extending.extend({ kind: z.literal('line-endings'), way: z.enum(['attributes', 'change-over', 'history']) }),
  base.extend({ kind: z.literal('mailmap'), corrections: z.array(correctionSchema).min(1) }),
  /** Sets `core.autocrlf`, for an IDE whose own Git does not read .gitattributes. */
  base.extend({ kind: z.literal('autocrlf') }),
]);
export type Rule = z.infer<typeof ruleSchema>;
export type RuleOf<Kind extends Rule['kind']> = Extract<Rule, { kind: Kind }>;

export function rulesOf<Kind extends Rule['kind']>(rules: readonly Rule[], kind: Kind): RuleOf<Kind>[] {
  return rules.filter((rule): rule is RuleOf<Kind> => rule.kind === kind);
}

/** The blobs that the user supplied for a rule. */
export function ruleContent(rule: Rule): Oid[] {
  return rule.kind === 'inject' ? [rule.content] : [];
}
