import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { stepOf } from '../../model/plan/graph';
import { untrackedBy } from '../../model/plan/patches';
import type { Step } from '../../model/plan/schema';
import type { AnsweredMerge } from './apply-answers';

/** Keeps the files that the user untracked out of that step, and out of every step built on it. */
export class Untracking {
  private readonly files: { path: string; steps: Set<string> }[] = [];

  constructor(steps: readonly Step[]) {
    for (const step of steps) {
      if (step.action !== 'drop')
        for (const path of untrackedBy(step)) this.files.push({ path, steps: new Set([step.id]) });
      this.pathsAt(step);
    }
  }

  /** These stay on disk when they leave the history. */
  get paths(): string[] {
    return this.files.map(({ path }) => path);
  }

  async applyTo(store: ObjectStore, step: Step, merged: AnsweredMerge): Promise<AnsweredMerge> {
    const paths = this.pathsAt(step);
    if (!paths.length) return merged;
    const removals = paths.map((path) => ({ path, entry: null }));
    const conflicts = merged.conflicts.map((conflict) => {
      const files = removals.filter(({ path }) => conflict.files.length === 1 && path === conflict.path);
      return files.length ? { ...conflict, answer: { kind: 'files' as const, files } } : conflict;
    });
    return { tree: await editTree(store, merged.tree, removals), conflicts };
  }

  private pathsAt(step: Step): string[] {
    for (const { steps } of this.files)
      if (step.parents.some((parent) => steps.has(stepOf(parent) ?? ''))) steps.add(step.id);
    return this.files.flatMap(({ path, steps }) => (steps.has(step.id) ? path : []));
  }
}
