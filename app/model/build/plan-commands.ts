import type { Oid } from '../git/oid';
import { updateSteps } from '../plan/edit';
import { onStep, stepsById } from '../plan/graph';
import type { Plan, Target } from '../plan/schema';
import type { Preview } from '../preview/types';
import type { Job } from './types';

function placedCommands({ execBefore = [], steps }: Plan): { on: Target; command: string }[] {
  return [...execBefore, ...steps.flatMap(({ id, exec = [] }) => exec.map((command) => ({ on: onStep(id), command })))];
}

/** Each different command that a plan would run. */
export function commandsIn(plan: Plan): string[] {
  return [...new Set(placedCommands(plan).map(({ command }) => command))];
}

/** What `rebase -x` means: these commands on every commit that the plan makes. */
export function withCommands(plan: Plan, commands: readonly string[]): Plan {
  const kept = plan.steps.flatMap(({ id, action }) => (action === 'drop' || !commands.length ? [] : id));
  return updateSteps(plan, kept, (step) => ({ ...step, exec: [...(step.exec ?? []), ...commands] }));
}

export function withoutCommands({ execBefore: _execBefore, ...plan }: Plan): Plan {
  return { ...plan, steps: plan.steps.map(({ exec: _exec, ...step }) => step) };
}

/** What must pass before Apply, oldest first. The commands of a step that makes no commit run on the one beneath. */
export function jobsOf(plan: Plan, preview: Preview): Job[] {
  const steps = stepsById(plan.steps);
  const made = new Map(preview.steps.map(({ id, commit }) => [id, commit]));
  const commitAt = (start: Target): Oid | null => {
    let target: Target | undefined = start;
    while (target?.kind === 'step' && !made.get(target.id)) target = steps.get(target.id)?.parents[0];
    if (target?.kind === 'step') return made.get(target.id) ?? null;
    return target?.kind === 'commit' ? target.oid : plan.scope.onto;
  };
  const commands = new Map<Oid, string[]>();
  for (const { on, command } of placedCommands(plan)) {
    const commit = commitAt(on);
    if (!commit) continue;
    const earlier = commands.get(commit) ?? [];
    if (!earlier.includes(command)) commands.set(commit, [...earlier, command]);
  }
  return Array.from(commands, ([commit, list]) => ({ commit, commands: list, asGitDoes: true }));
}
