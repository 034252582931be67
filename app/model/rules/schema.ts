import { z } from 'zod';
import type { Oid } from '../git/oid';
import { oidSchema, pathSchema, refNameSchema } from '../git/schema';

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
export const cleanupRuleSchema = z.discriminatedUnion('kind', [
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
export type CleanupRule = z.infer<typeof cleanupRuleSchema>;

/** A folder or zip file, as it was when it was read. `pack` is a blob that holds the tree and all its files. */
export const copySchema = z.object({
  name: line,
  source: z.string(),
  tree: oidSchema,
  pack: oidSchema,
  time: z.string().regex(/^\d+ [+-]\d{4}$/),
  files: z.int(),
  leftOut: z.array(z.object({ path: z.string(), why: z.string() })),
});
export type Copy = z.infer<typeof copySchema>;

/** Another repository, as it was when it was read. `pack` is a blob that holds all its objects. */
export const olderSchema = z.object({
  name: z.string(),
  pack: oidSchema,
  /** The branch that it has checked out, or `HEAD`. */
  current: refNameSchema,
  refs: z.array(z.object({ name: refNameSchema, oid: oidSchema, commit: oidSchema })),
});
export type Older = z.infer<typeof olderSchema>;

/** A project's folder in two repositories. Empty is the top. */
const folder = pathSchema.or(z.literal(''));
export const relocationSchema = z.object({ from: folder, to: folder });
export type Relocation = z.infer<typeof relocationSchema>;

/** Splices and imports run before the clean-up rules, which then cover the joined history. */
export const ruleSchema = z.discriminatedUnion('kind', [
  ...cleanupRuleSchema.options,
  base.extend({
    kind: z.literal('splice'),
    older: olderSchema,
    branch: refNameSchema,
    /** The older commit that the first newer one is built on. */
    at: oidSchema,
    /** Adds a commit at the join that only moves the files. */
    move: relocationSchema.nullable(),
    /** Leaves the first newer commit out if it then changes nothing. */
    dropRepeat: z.boolean(),
  }),
  base.extend({
    kind: z.literal('import'),
    author: z.object({ name: identityPart, email: identityPart }),
    /** Oldest first. */
    copies: z.array(copySchema).min(1),
  }),
  /** Repeats earlier clean-ups, in their order, on the plan's own commits alone. */
  base.extend({
    kind: z.literal('graft'),
    /** The branch that has the rewritten history. */
    target: refNameSchema,
    passes: z.array(z.array(cleanupRuleSchema)),
    /** Commits of the old history that have no counterpart in the new one. */
    leftOut: z.array(z.object({ oid: oidSchema, subject: z.string(), recorded: z.boolean() })),
  }),
]);
export type Rule = z.infer<typeof ruleSchema>;
export type RuleOf<Kind extends Rule['kind']> = Extract<Rule, { kind: Kind }>;

/** The blobs that the user supplied for a rule. */
export function ruleContent(rule: Rule): Oid[] {
  if (rule.kind === 'splice') return [rule.older.pack];
  if (rule.kind === 'import') return rule.copies.map(({ pack }) => pack);
  if (rule.kind === 'graft') return rule.passes.flat().flatMap(ruleContent);
  return rule.kind === 'inject' ? [rule.content] : [];
}
