import { isMerge, stepOf } from '../plan/graph';
import type { Plan, Step, StepId, Target } from '../plan/schema';
import type { StepResult } from './types';

const help = `
# Oldest first. Commands: pick, reword, edit, squash, fixup, fixup -C, drop, exec, label, reset, merge, update-ref.
# A commit whose line is removed is dropped. Messages, authors and file edits that you made stay with their line.
`;

/** A plan in Git's todo syntax. A step that is not simply a commit goes by its own id. */
export function formatTodo(plan: Plan, results: readonly StepResult[]): string {
  const subjects = new Map(results.map(({ id, subject }) => [id, subject]));
  const nameOf = (id: StepId): string => (/^[0-9a-f]{40}/.test(id) ? id.slice(0, 10) : id);
  const labelOf = (target: Target | undefined): string =>
    !target
      ? '[new root]'
      : target.kind === 'base'
        ? 'onto'
        : target.kind === 'commit'
          ? target.oid
          : `at-${nameOf(target.id)}`;

  const labelled = new Set<StepId | undefined>();
  let head = 'onto';
  const reset = (target: Target | undefined): string[] => {
    if (labelOf(target) === head) return [];
    labelled.add(stepOf(target));
    return ['', `reset ${(head = labelOf(target))}`];
  };
  const command = (step: Step): string => {
    const [name, subject] = [nameOf(step.id), subjects.get(step.id) ?? ''];
    if (!isMerge(step)) return `${step.action === 'amend' ? 'fixup -C' : step.action} ${name} ${subject}`;
    if (step.action === 'drop') return `drop ${name} ${subject}`;
    const merged = step.parents.slice(1);
    for (const parent of merged) labelled.add(stepOf(parent));
    return `merge -C ${name} ${merged.map(labelOf).join(' ')} # ${subject}`;
  };
  const placed = (id: StepId): string[] =>
    plan.placements.flatMap(({ ref, to }) => (stepOf(to) === id ? `update-ref ${ref}` : []));

  const opening = (plan.execBefore ?? []).flatMap(({ on, command }) => [...reset(on), `exec ${command}`]);
  const blocks = plan.steps.map((step) => {
    const lines = [
      ...reset(step.parents[0]),
      command(step),
      ...(step.exec ?? []).map((each) => `exec ${each}`),
      ...placed(step.id),
    ];
    head = `at-${nameOf(step.id)}`;
    return { id: step.id, lines };
  });
  const ending = [
    ...plan.placements.flatMap(({ ref, to }) => (stepOf(to) ? [] : [...reset(to), `update-ref ${ref}`])),
    ...reset(plan.head),
  ];
  const body = blocks.flatMap(({ id, lines }) => (labelled.has(id) ? [...lines, `label at-${nameOf(id)}`] : lines));
  return `${[...opening, ...body, ...ending].join('\n').trim() || 'noop'}\n${help}`;
}
