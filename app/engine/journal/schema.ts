import * as z from 'zod';
import { indexFlags } from '../../git/work-tree/index-file';
import type { FileChange } from '../../model/git/changes';
import { entrySchema, oidSchema, pathSchema, refNameSchema } from '../../model/git/schema';

const change = <T extends z.ZodType>(value: T): { from: z.ZodNullable<T>; to: z.ZodNullable<T> } => ({
  from: value.nullable(),
  to: value.nullable(),
});

/** A file on disk: what `git add` makes of it, and the id of its very bytes. */
const diskFileSchema = z.object({ entry: entrySchema, bytes: oidSchema, permissions: z.int().min(0).max(0o777) });
export type DiskFile = z.infer<typeof diskFileSchema>;

/** One path of the checked-out branch: its index entry before and after, and what became of the file. */
const fileEffectSchema = z.object({
  path: pathSchema,
  /** Its path before, if it moved with its folder. */
  source: pathSchema.optional(),
  ...change(entrySchema),
  /** The file on disk was left alone on purpose, so undo and redo leave it alone too. */
  left: z.boolean(),
  flags: z.array(z.enum(indexFlags)).optional(),
  disk: z.object(change(diskFileSchema)).optional(),
});
export type FileEffect = z.infer<typeof fileEffectSchema>;

/** Of a file or a folder. The top folder is "". */
const placeSchema = z.union([pathSchema, z.literal('')]);
export const pathMoveSchema = z.object({ from: placeSchema, to: placeSchema });
export type PathMove = z.infer<typeof pathMoveSchema>;

/** A version of a file that was in no commit when Respin overwrote it. */
const keptFileSchema = z.object({ path: pathSchema, bytes: oidSchema, staged: z.boolean() });
export type KeptFile = z.infer<typeof keptFileSchema>;

/** "" for the main work tree, else "worktrees/NAME". */
export const workTreeSchema = z.string().regex(/^(worktrees\/[^./\\][^/\\]*)?$/, 'must name a work tree');

export const effectSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('ref'), name: refNameSchema, ...change(oidSchema) }),
  /** What is checked out: a branch's full name, or a commit id. */
  z.object({ kind: z.literal('head'), from: z.string(), to: z.string() }),
  z.object({ kind: z.literal('config'), key: z.string(), ...change(z.string()) }),
  z.object({
    kind: z.literal('files'),
    workTree: workTreeSchema,
    branch: z.string(),
    files: z.array(fileEffectSchema),
    /** Made one after the other, with the untracked files in them. */
    moves: z.array(pathMoveSchema).optional(),
  }),
  /** A stash takes another's place in the list, under the same message. */
  z.object({ kind: z.literal('stash'), from: oidSchema, to: oidSchema }),
  /** Whole lines that enter or leave `info/exclude`. */
  z.object({ kind: z.literal('exclude'), ...change(z.string()) }),
  /** Something that cannot be undone, such as publishing or freeing disk space. */
  z.object({ kind: z.literal('final'), what: z.string() }),
]);
export type Effect = z.infer<typeof effectSchema>;

export type FilesEffect = Extract<Effect, { kind: 'files' }>;

export const operationSchema = z.object({
  version: z.literal(1),
  id: z.int().positive(),
  title: z.string(),
  /** ISO 8601. */
  time: z.string(),
  state: z.enum(['applied', 'undone']),
  /** Rises with every apply, undo and redo in the repository, and so orders them. */
  turn: z.int(),
  /** Its old history is no longer held, so it can be neither undone nor redone. */
  released: z.boolean(),
  effects: z.array(effectSchema),
  /** The plan that was applied, as it was stored then. */
  plan: z.unknown().optional(),
  /** Each commit that it replaced, with its new id, or null if it went. */
  ids: z.array(z.tuple([oidSchema, oidSchema.nullable()])).optional(),
  kept: z.array(keptFileSchema).optional(),
  /** Stands in for `plan`, `ids`, `kept` and the effects on files, which are large, and stored in a file of their own. */
  details: z.object({ files: z.int(), kept: z.int(), ids: z.int().optional() }).optional(),
});
export type Operation = z.infer<typeof operationSchema>;

export function effectsOf<K extends Effect['kind']>(
  effects: readonly Effect[],
  kind: K,
): Extract<Effect, { kind: K }>[] {
  return effects.filter((effect): effect is Extract<Effect, { kind: K }> => effect.kind === kind);
}

const swap = <T extends { from: unknown; to: unknown }>(value: T): T => ({ ...value, from: value.to, to: value.from });

export function invertMoves(moves: readonly PathMove[]): PathMove[] {
  return moves.map(swap).reverse();
}

function invertFile(file: FileEffect): FileEffect {
  const { path, source, disk } = file;
  return { ...swap(file), ...(source && { path: source, source: path }), ...(disk && { disk: swap(disk) }) };
}

export function invert(effect: Effect): Effect {
  if (effect.kind === 'final') return effect;
  if (effect.kind !== 'files') return swap(effect);
  const { files, moves } = effect;
  return { ...effect, files: files.map(invertFile), ...(moves && { moves: invertMoves(moves) }) };
}

/** What these effects do to the index, path by path: a file that moves leaves one and enters another. */
export function indexChangesOf(files: readonly FileEffect[]): FileChange[] {
  const before = new Map(files.map(({ path, source = path, from }) => [source, from]));
  const after = new Map(files.map(({ path, to }) => [path, to]));
  return Array.from(new Set([...before.keys(), ...after.keys()]), (path) => ({
    path,
    from: before.get(path) ?? null,
    to: after.get(path) ?? null,
  }));
}
