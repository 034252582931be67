import { z } from 'zod';
import { entrySchema, oidSchema, pathSchema, refNameSchema } from '../../model/git/schema';

const change = <T extends z.ZodType>(value: T): { from: z.ZodNullable<T>; to: z.ZodNullable<T> } => ({
  from: value.nullable(),
  to: value.nullable(),
});

/** One path of the checked-out branch: its index entry before and after, and what became of the file. */
const fileEffectSchema = z.object({
  path: pathSchema,
  ...change(entrySchema),
  /** The file on disk was left alone on purpose, so undo and redo leave it alone too. */
  left: z.boolean(),
});
export type FileEffect = z.infer<typeof fileEffectSchema>;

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
  }),
  /** Something that cannot be undone, such as publishing or freeing disk space. */
  z.object({ kind: z.literal('final'), what: z.string() }),
]);
export type Effect = z.infer<typeof effectSchema>;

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
});
export type Operation = z.infer<typeof operationSchema>;

export function effectsOf<K extends Effect['kind']>(
  effects: readonly Effect[],
  kind: K,
): Extract<Effect, { kind: K }>[] {
  return effects.filter((effect): effect is Extract<Effect, { kind: K }> => effect.kind === kind);
}

export function invert(effect: Effect): Effect {
  const swap = <T extends { from: unknown; to: unknown }>(value: T): T => ({
    ...value,
    from: value.to,
    to: value.from,
  });
  if (effect.kind === 'final') return effect;
  return effect.kind === 'files' ? { ...effect, files: effect.files.map(swap) } : swap(effect);
}
