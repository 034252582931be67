import type { FileChange } from '../git/changes';
import { updateSteps } from './edit';
import type { Patch, Plan, Step, StepId } from './schema';

/** Sets a step's patches. A picked commit that has any shows as edited. */
export function setPatches(plan: Plan, id: StepId, update: (patches: Patch[]) => Patch[]): Plan {
  const updated = updateSteps(plan, [id], ({ patches: before = [], ...step }): Step => {
    const patches = update(before);
    if (!patches.length) return { ...step, action: step.action === 'edit' ? 'pick' : step.action };
    const isEdited = (step.action === 'pick' || step.action === 'reword') && step.source && !step.partial;
    return { ...step, patches, action: isEdited ? 'edit' : step.action };
  });
  const hasEdits = updated.steps.some((step) => step.id === id && step.patches?.some(({ kind }) => kind === 'edit'));
  return hasEdits ? updated : withoutAbsorbed(updated, id);
}

export function addPatch(plan: Plan, id: StepId, patch: Patch): Plan {
  return setPatches(plan, id, (patches) =>
    patch.kind === 'edit' && patch.first ? [patch, ...patches] : [...patches, patch],
  );
}

/** Takes files out of this commit and all later ones. They stay on disk. */
export function untrack(plan: Plan, id: StepId, paths: string[]): Plan {
  return addPatch(plan, id, { kind: 'untrack', paths });
}

export function untrackedBy({ patches = [] }: Step): string[] {
  return patches.flatMap((patch) => (patch.kind === 'untrack' ? patch.paths : []));
}

/** Takes back `untrack` for one file. */
export function trackAgain(plan: Plan, id: StepId, path: string): Plan {
  return setPatches(plan, id, (patches) =>
    patches.flatMap((patch): Patch[] => {
      if (patch.kind !== 'untrack') return [patch];
      const paths = patch.paths.filter((other) => other !== path);
      return paths.length ? [{ ...patch, paths }] : [];
    }),
  );
}

/** Takes uncommitted changes into a step. `files` are these as the step has the files, `taken` as they are checked out. */
export function absorbInto(plan: Plan, id: StepId, files: FileChange[], taken = files): Plan {
  const absorbed = [...new Set([...plan.absorbed, ...taken.map(({ path }) => path)])];
  const patched = addPatch({ ...plan, absorbed }, id, { kind: 'edit', files, later: 'carry' });
  return updateSteps(patched, [id], (step) => ({ ...step, absorbed: [...(step.absorbed ?? []), ...taken] }));
}

/** The uncommitted changes that end up in a commit. Those of a dropped step stay uncommitted. */
export function absorbedChanges({ steps }: Pick<Plan, 'steps'>): FileChange[] {
  return steps.flatMap(({ action, absorbed = [] }) => (action === 'drop' ? [] : absorbed));
}

/** Paths of which an older plan says only that changes were absorbed, and not which. */
export function absorbedUnrecorded({ steps, absorbed: paths }: Plan): string[] {
  const recorded = new Set(steps.flatMap(({ absorbed = [] }) => absorbed.map(({ path }) => path)));
  return paths.filter((path) => !recorded.has(path));
}

/** Forgets what a step took in, once its patches no longer hold that. */
function withoutAbsorbed(plan: Plan, id: StepId): Plan {
  const taken = plan.steps.find((step) => step.id === id)?.absorbed;
  if (!taken) return plan;
  const rest = updateSteps(plan, [id], ({ absorbed: _absorbed, ...step }) => step);
  const elsewhere = rest.steps.flatMap(({ absorbed = [] }) => absorbed);
  const has = (changes: FileChange[], path: string): boolean => changes.some((change) => change.path === path);
  return { ...rest, absorbed: plan.absorbed.filter((path) => !has(taken, path) || has(elsewhere, path)) };
}
