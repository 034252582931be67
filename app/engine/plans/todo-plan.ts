import { findCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { isOid, type Oid } from '../../model/git/oid';
import { isBranch, valueOf, type Refs } from '../../model/git/refs';
import { refNameSchema } from '../../model/git/schema';
import { base, folds, freshId, onCommit, onStep, stepId, stepOf, stepsById } from '../../model/plan/graph';
import type { Placement, Plan, Step, StepId, Target } from '../../model/plan/schema';
import { badLine, type TodoLine } from '../../model/plan/todo';

type Listed = Partial<Step> & Pick<Step, 'source'>;

/**
 * Replaces a plan's steps with those of a todo list. As in Git, a commit that the list leaves out is dropped.
 * A line that names one of the `known` steps keeps what a list cannot say: its message, author and patches.
 */
export async function planFromTodo(
  repository: Repository,
  refs: Refs,
  { execBefore: _replaced, ...plan }: Plan,
  todo: TodoLine[],
  known: readonly Step[] = [],
): Promise<Plan> {
  const commitOf = await commitFinder(repository, todo);
  const steps = new Map<StepId, Step>();
  const placements: Placement[] = [];
  const execBefore: NonNullable<Plan['execBefore']> = [];
  const labels = new Map<string, Target | null>([
    ['onto', base],
    ['[new root]', plan.scope.onto ? null : base],
  ]);
  let head: Target | null = base;
  let hasCommit = false;

  const knownById = stepsById(known);
  const stepNamed = async (name: string, line: number): Promise<Listed> => {
    const source = knownById.has(stepId(name)) ? null : await commitOf(name, line);
    const {
      exec: _exec,
      upstream: _upstream,
      ...step
    } = knownById.get(stepId(source ?? name)) ?? { source, exec: [], upstream: true };
    return step;
  };
  const add = (step: Listed & Pick<Step, 'action'>, merged: Target[] = []): Target => {
    // A list may pick one commit twice.
    const own = step.id ?? (step.source && stepId(step.source));
    const id = own && !steps.has(own) ? own : freshId([...known, ...steps.values()], step.source ? 'copy' : 'new');
    steps.set(id, { ...step, id, parents: [...(head ? [head] : []), ...merged] });
    hasCommit ||= step.action !== 'drop';
    return onStep(id);
  };
  const isNothing = (target: Target | null): boolean => !target || (target.kind === 'base' && !plan.scope.onto);
  const named = async (name: string, line: number): Promise<Target | null> => {
    const label = labels.get(name);
    return label === undefined ? onCommit(await commitOf(name, line)) : label;
  };

  for (const item of todo) {
    const { line } = item;
    switch (item.kind) {
      case 'step':
      case 'edit': {
        const action = item.kind === 'edit' ? 'edit' : item.action;
        const step = await stepNamed(item.revision, line);
        const { source } = step;
        if (source && action !== 'drop' && (await repository.store.commit(source)).parents.length > 1) {
          throw badLine(
            line,
            `${item.revision} is a merge`,
            `Use "merge -C ${item.revision} LABEL", or remove the line.`,
          );
        }
        if (folds(action) && !hasCommit) {
          throw badLine(line, 'there is no commit before it to fold it into', 'Move it after another, or use "pick".');
        }
        head = add({ ...step, action });
        break;
      }
      case 'merge': {
        const merged = (await Promise.all(item.parents.map((name) => named(name, line)))).flatMap(
          (target) => target ?? [],
        );
        if (isNothing(head)) {
          // As in Git, there is nothing to merge into, so the line goes on from what it names.
          if (merged.length > 1)
            throw badLine(
              line,
              'several commits cannot be merged into a new root',
              'Reset to one, and merge the others.',
            );
          head = merged[0] ?? null;
          hasCommit = stepOf(head ?? undefined) !== undefined;
          break;
        }
        const message = item.message || `Merge branch '${item.parents.join(' ')}'`;
        const step = item.revision ? await stepNamed(item.revision, line) : { source: null, message };
        head = add({ action: 'pick', ...step }, merged);
        break;
      }
      case 'label':
        labels.set(item.name, head);
        break;
      case 'reset':
        head = await named(item.name, line);
        hasCommit = stepOf(head ?? undefined) !== undefined;
        break;
      case 'update-ref':
        if (!isBranch(item.name) || !refNameSchema.safeParse(item.name).success || item.name === plan.scope.branch) {
          throw badLine(line, `"${item.name}" is not another branch's full name`, 'Write it as refs/heads/NAME.');
        }
        if (placements.some(({ ref }) => ref === item.name)) {
          throw badLine(line, `${item.name} is placed twice`, 'Remove one of the two lines.');
        }
        placements.push({ ref: item.name, from: valueOf(refs, item.name), to: head ?? base });
        break;
      case 'exec': {
        let on: Target | null = head;
        const stepAt = (): Step | undefined => (on?.kind === 'step' ? steps.get(on.id) : undefined);
        while (stepAt()?.action === 'drop') on = stepAt()?.parents[0] ?? null;
        if (!on || isNothing(on) || !item.command) {
          throw badLine(line, 'it needs a command, and a commit to run that on', 'Put "exec COMMAND" after a commit.');
        }
        const step = stepAt();
        if (step) steps.set(step.id, { ...step, exec: [...(step.exec ?? []), item.command] });
        else execBefore.push({ on, command: item.command });
        break;
      }
      case 'break':
      case 'noop':
        break;
    }
  }
  return {
    ...plan,
    steps: [...steps.values()],
    head: head ?? base,
    placements,
    ...(execBefore.length > 0 && { execBefore }),
  };
}

/** Looks up all the commits of a list in one process, and any other name when it is asked for. */
async function commitFinder(
  repository: Repository,
  todo: TodoLine[],
): Promise<(name: string, line: number) => Promise<Oid>> {
  const names = todo.flatMap((item) => ('revision' in item && item.revision ? [item.revision] : []));
  const input = names.map((name) => `${name}^{commit}\n`).join('');
  const answers = await repository.git.lines(['cat-file', '--batch-check=%(objectname)'], { input });
  const known = new Map(names.map((name, n) => [name, answers[n]]));
  return async (name, line) => {
    const commit = known.get(name) ?? (await findCommit(repository, name));
    if (isOid(commit)) return commit;
    throw badLine(line, `"${name}" is not a commit or label in this repository`, 'Check it against "git log".');
  };
}
