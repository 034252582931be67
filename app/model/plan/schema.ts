import * as z from 'zod';
import { mergeOptionsSchema, resolutionContent, resolutionSchema } from '../conflict/schema';
import { type Entry, modes, type Oid } from '../git/oid';
import { entrySchema, oidSchema, pathEditSchema, pathSchema, refNameSchema } from '../git/schema';
import { ruleContent } from '../rules/kinds';
import { ruleSchema } from '../rules/schema';

export const planVersion = 1;

export type StepId = string & { readonly brand: 'StepId' };
export const stepIdSchema = z.custom<StepId>((id) => typeof id === 'string' && id !== '', 'must be the id of a step');

/** Something to build on, or to point a ref at: the plan's base, a step's result, or a commit outside the plan. */
export const targetSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('base') }),
  z.object({ kind: z.literal('step'), id: stepIdSchema }),
  z.object({ kind: z.literal('commit'), oid: oidSchema }),
]);
export type Target = z.infer<typeof targetSchema>;

/**
 * `edit` is a pick whose files the user changes. `amend` is Git's `fixup -C`: it folds in like a fixup, and its
 * message replaces the other.
 */
export const actionSchema = z.enum(['pick', 'reword', 'edit', 'squash', 'fixup', 'amend', 'drop']);
export type Action = z.infer<typeof actionSchema>;

/** Whether the commits after a step `carry` its patch along, or `stay` exactly as they were. */
export const laterSchema = z.enum(['carry', 'stay']);
export type Later = z.infer<typeof laterSchema>;

export const fileChangeSchema = z.object({
  path: pathSchema,
  from: entrySchema.nullable(),
  to: entrySchema.nullable(),
});

/** A change that the user made to a step's files. */
export const patchSchema = z.discriminatedUnion('kind', [
  /** Merged in, so that it still fits, or conflicts, when the step moves. */
  z.object({
    kind: z.literal('edit'),
    files: z.array(fileChangeSchema),
    later: laterSchema,
    /** Goes in before the step's own change, which may build on it. */
    first: z.literal(true).optional(),
    /** The step that this change was moved here from. */
    movedFrom: stepIdSchema.optional(),
  }),
  /** The commit holds exactly these files. */
  z.object({ kind: z.literal('folder'), files: z.array(pathEditSchema), later: laterSchema }),
  /** Each file is there from this step on, until the history brings its own. */
  z.object({
    kind: z.literal('fill'),
    files: z.array(pathEditSchema),
    /** From every first commit of the branch on, wherever this step stands and even if it is dropped. */
    fromStart: z.literal(true).optional(),
  }),
  /** These leave this commit and all later ones, and stay on disk. */
  z.object({ kind: z.literal('untrack'), paths: z.array(pathSchema) }),
]);
export type Patch = z.infer<typeof patchSchema>;

const identityText = z.string().regex(/^[^<>\n\0]*$/, 'cannot hold <, > or a line break');
const timeSchema = z.string().regex(/^\d+ [+-]\d{4}$/);
export const authorSchema = z.object({ name: identityText.min(1), email: identityText, time: timeSchema }).partial();
export type Author = z.infer<typeof authorSchema>;

export const stepSchema = z.object({
  id: stepIdSchema,
  action: actionSchema,
  /** The commit whose change this step makes. Without one, the step makes a new commit. */
  source: oidSchema.nullable(),
  /** Steps named here come earlier in the list. More than one parent makes a merge. */
  parents: z.array(targetSchema),
  /** Replaces the source's message. */
  message: z.string().optional(),
  /** The message for this step together with the steps `of` squashed into it. It counts while they still are. */
  joined: z.object({ of: z.array(stepIdSchema), message: z.string() }).optional(),
  /** Replaces parts of the source's author line. */
  author: authorSchema.optional(),
  /** For a step without a source: the commit whose change it takes back. */
  reverts: oidSchema.optional(),
  /** The patches are this step's whole change; the source gives only message and author. A split makes these. */
  partial: z.literal(true).optional(),
  patches: z.array(patchSchema).optional(),
  /** The uncommitted changes among its patches, as changes to the checked-out files. Apply need not carry these along. */
  absorbed: z.array(fileChangeSchema).optional(),
  /** Commands that must succeed on this step's commit before Apply: Git's `exec` lines. */
  exec: z.array(z.string()).optional(),
  /** Dropped by Respin, not by the user: the new base has this change already. */
  upstream: z.literal(true).optional(),
  /** For a step without a source: the flattened merge whose own changes its patches are. */
  keptFrom: oidSchema.optional(),
});
export type Step = z.infer<typeof stepSchema>;

export const scopeSchema = z.object({
  /** The branch being edited, or `HEAD` when none is checked out. */
  branch: refNameSchema,
  /** Where that branch stood when the plan was made; null before its first commit. */
  tip: oidSchema.nullable(),
  /** The plan holds the commits that `tip` reaches and `start` does not. Null is the very beginning. */
  start: oidSchema.nullable(),
  /** What those commits are built on today. */
  base: oidSchema.nullable(),
  /** What they are built on afterwards. */
  onto: oidSchema.nullable(),
  /** Tags that follow the steps, and branches that do, with their own commits. */
  follow: z.array(refNameSchema),
  /** Branches and tags that stay behind when rules rewrite the whole history. */
  stay: z.array(refNameSchema),
  /** Whether the branch's old history gets the name `was/BRANCH`. */
  keepOld: z.boolean(),
});
export type Scope = z.infer<typeof scopeSchema>;

/** A ref that the plan puts in a stated place. `from` is what it must still hold; null makes a new ref. */
export const placementSchema = z.object({ ref: refNameSchema, from: oidSchema.nullable(), to: targetSchema });
export type Placement = z.infer<typeof placementSchema>;

/** What `git rebase`'s flags do to every commit that the plan's steps make. All but the last rewrite each of them. */
const commitOptionsSchema = z
  .object({
    force: z.boolean(),
    /** Merges get no sign-off. */
    signOff: z.boolean(),
    /** To the plan's `time`, unless a step gives a date of its own. */
    resetAuthorDate: z.boolean(),
    committerDateIsAuthorDate: z.boolean(),
    /** Commits whose change is there already stay, as empty ones. Not so those that rules empty. */
    keepEmptied: z.boolean(),
  })
  .partial();
export type CommitOptions = z.infer<typeof commitOptionsSchema>;

/** What the user has decided about catching up. */
export const catchUpChoicesSchema = z.object({
  /** Commits and files that stay, although the server's new history lacks them or their like. */
  kept: z.array(z.string()),
  /** Branches take their old place in the new history, and get none of the server's later commits. */
  staysPut: z.boolean(),
  /** The command that the rewrite formatted files with, as the user has typed it. */
  formatter: z
    .string()
    .regex(/^[^\r\n\0]+$/, 'must be one line of text')
    .optional(),
});
export type CatchUpChoices = z.infer<typeof catchUpChoicesSchema>;

/** With a graft rule, steps and placements: the rest of following a server's rewritten history. */
const catchUpSchema = z.object({
  remote: z.string(),
  choices: catchUpChoicesSchema,
  /** `object` is the tag to point there: the server's, or else the present one. */
  tags: z.array(z.object({ name: refNameSchema, from: oidSchema, object: oidSchema, to: targetSchema })),
  stashes: z.array(z.object({ oid: oidSchema, to: targetSchema })),
  /** Whether the new history has Git convert line endings, so that files on disk can keep theirs. */
  normalizes: z.boolean(),
  /** Patterns for removed files that stay on disk, and that the new history does not ignore. */
  ignored: z.array(z.string().regex(/^[^\r\n\0]+$/)),
  warnings: z.array(z.object({ code: z.string(), message: z.string(), harm: z.boolean() })),
});

export const planSchema = z.object({
  format: z.literal('respin-plan'),
  version: z.literal(planVersion),
  /** When rewritten commits count as committed. It is fixed here so that the preview's ids are the applied ids. */
  time: timeSchema,
  scope: scopeSchema,
  rules: z.array(ruleSchema),
  /** Oldest first. */
  steps: z.array(stepSchema),
  /** Where the edited branch ends up. */
  head: targetSchema,
  placements: z.array(placementSchema),
  /** Paths whose uncommitted changes were taken into commits. */
  absorbed: z.array(pathSchema).default([]),
  resolutions: z.array(resolutionSchema),
  /** The keys of conflicts that the user started again, which no earlier answer may settle. */
  reopened: z.array(z.string()).optional(),
  mergeOptions: mergeOptionsSchema,
  commitOptions: commitOptionsSchema.optional(),
  /** Commands that must succeed on what steps build on: `exec` lines that come before any commit. */
  execBefore: z.array(z.object({ on: targetSchema, command: z.string() })).optional(),
  catchUp: catchUpSchema.optional(),
});
export type Plan = z.infer<typeof planSchema>;

/** The blobs that a plan needs and the repository may lack. They are stored with a draft and embedded in a saved plan. */
export function planContent(plan: Plan): Oid[] {
  const patches = plan.steps.flatMap((step) => step.patches ?? []);
  return [
    ...new Set([
      ...plan.rules.flatMap(ruleContent),
      ...plan.resolutions.flatMap(resolutionContent),
      ...patches.flatMap(patchContent),
      ...plan.steps.flatMap(({ absorbed = [] }) => blobsOf(absorbed.flatMap(({ from, to }) => [from, to]))),
    ]),
  ];
}

function patchContent(patch: Patch): Oid[] {
  if (patch.kind === 'untrack') return [];
  const entries =
    patch.kind === 'edit' ? patch.files.flatMap(({ from, to }) => [from, to]) : patch.files.map(({ entry }) => entry);
  return blobsOf(entries);
}

function blobsOf(entries: (Entry | null)[]): Oid[] {
  return entries.flatMap((entry) => (entry && entry.mode !== modes.submodule ? entry.oid : []));
}
