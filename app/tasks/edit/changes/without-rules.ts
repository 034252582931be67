import type { ObjectStore } from '../../../git/objects/store';
import { diffTrees } from '../../../git/objects/tree-walk';
import type { Patch, Plan, StepId } from '../../../model/plan/schema';
import type { Preview } from '../../../model/preview/types';
import { behaviourOf, isCleanup } from '../../../model/rules/kinds';
import { movedPath, movesOf } from '../../../model/rules/paths';

export type Edit = Extract<Patch, { kind: 'edit' }>;
export type PreviewOf = (plan: Plan) => Promise<Preview>;

/**
 * A step is taken apart as the user sees it, after the plan's rules. The parts outlast those rules, so each file that
 * is in one part whole is put there as the commit has it, and what the rules hide goes into the part `keeper`.
 */
export async function withoutRules(
  store: ObjectStore,
  { plan, previewOf, id }: { plan: Plan; previewOf: PreviewOf; id: StepId },
  parts: readonly Edit[],
  keeper: number,
): Promise<Edit[]> {
  const cleanup = plan.rules.filter(isCleanup);
  if (!cleanup.length) return [...parts];
  const plain = await previewOf({ ...plan, rules: plan.rules.filter((rule) => !isCleanup(rule)) });
  const change = plain.steps.find((step) => step.id === id)?.change;
  if (!change) return [...parts];

  const moves = movesOf(cleanup.map(behaviourOf));
  const files = parts.map((part) => new Map(part.files.map((file) => [file.path, file])));
  for (const file of await diffTrees(store, change.from, change.to)) {
    const moved = movedPath(file.path, moves);
    const shown = files.some((part) => part.has(moved)) ? moved : file.path;
    const holders = files.filter((part) => part.has(shown));
    if (holders.length > 1) continue;
    holders[0]?.delete(shown);
    (holders[0] ?? files[keeper])?.set(file.path, file);
  }
  return parts.map((part, n) => ({ ...part, files: [...(files[n]?.values() ?? [])] }));
}
