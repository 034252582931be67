import * as z from 'zod';
import { oidSchema, pathSchema, refNameSchema } from '../git/schema';
import { sure } from '../refusals/refusal';
import { cleanupKinds } from './list';

const line = z.string().regex(/^[^\r\n\0]+$/, 'must be one line of text');
const identityPart = z.string().regex(/^[^<>\r\n\0]*$/, 'cannot hold < or >');
const range = z.object({ from: oidSchema.nullable(), to: oidSchema.nullable() }).optional();

const base = z.object({
  /** The suggestion that this rule came from, so that the window can show the two as one. */
  finding: z.string().optional(),
});

type KindSchema = ReturnType<(typeof cleanupKinds)[number]['schema']>;

/** A change to every commit, or to those of a range. */
export type CleanupRule = z.infer<KindSchema> & z.infer<typeof base>;

const builders = {
  array: z.array,
  boolean: z.boolean,
  enum: z.enum,
  int: z.int,
  literal: z.literal,
  object: z.object,
  string: z.string,
};
const [firstKind, ...otherKinds] = cleanupKinds.map((kind) =>
  kind.schema({ z: builders, line, range, path: pathSchema, oid: oidSchema }).extend(base.shape),
);
const cleanupRuleSchema = z.discriminatedUnion('kind', [sure(firstKind, 'kind of rule'), ...otherKinds]);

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
  /** What its files in Git LFS need: the folder of its store, and the ids of the content there. */
  lfs: z.object({ folder: z.string().nullable(), ids: z.array(z.string().regex(/^[0-9a-f]{64}$/)) }).optional(),
  /** What it has that a splice does not bring along. */
  leftBehind: z.array(z.enum(['grafts', 'notes'])).optional(),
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
