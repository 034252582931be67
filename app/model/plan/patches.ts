import type { FileChange } from '../git/changes';
import { updateSteps } from './edit';
import type { Patch, Plan, Step, StepId } from './schema';

/** Sets a step's patches. A picked commit that has any shows as edited. */
export function setPatches(plan: Plan, id: StepId, update: (patches: Patch[]) => Patch[]): Plan {
  return updateSteps(plan, [id], ({ patches: before = [], ...step }): Step => {
    const patches = update(before);
    if (!patches.length) return { ...step, action: step.action === 'edit' ? 'pick' : step.action };
    const isEdited = (step.action === 'pick' || step.action === 'reword') && step.source && !step.partial;
    return { ...step, patches, action: isEdited ? 'edit' : step.action };
  });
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

/** Takes uncommitted changes into a step. */
export function absorbInto(plan: Plan, id: StepId, files: FileChange[]): Plan {
  const absorbed = [...new Set([...plan.absorbed, ...files.map(({ path }) => path)])];
  return addPatch({ ...plan, absorbed }, id, { kind: 'edit', files, later: 'carry' });
}
