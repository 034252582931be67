import { emptyPlan } from '../../engine/plans/create';
import { planFromTodo } from '../../engine/plans/todo-plan';
import type { Session } from '../../engine/session';
import type { Repository } from '../../git/repository/repository';
import { isOid, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { TodoLine } from '../../model/plan/todo';
import { commandOf, type TodoRow } from '../../model/plan/todo-file';
import type { Cause, StepState } from '../../model/preview/types';
import { Refusal } from '../../model/refusals/refusal';
import { rebaseFile } from '../under-way/state';

export interface RowPreview {
  id: number;
  state: StepState;
  conflicts: { path: string; cause: Cause | null }[];
}

/** Whether Git has begun on the list, so that giving up the edit leaves it as it is and aborts nothing. */
export function isRunning(repository: Repository): boolean {
  return rebaseFile(repository, 'done') !== '';
}

/** How each commit of the list would fare. It writes nothing, and runs no `exec` line. */
export async function previewTodo(session: Session, rows: TodoRow[], call: CallContext): Promise<RowPreview[]> {
  const { repository } = session;
  const { refs } = await session.snapshot();
  const read = (name: string): Oid | null => [rebaseFile(repository, name)].find(isOid) ?? null;
  const onto = isRunning(repository) ? refs.head : read('onto');
  if (!onto)
    throw new Refusal(
      'no-rebase',
      'There is no preview, because Git is not rebasing here.',
      'You can still edit the list.',
    );
  const listed = rows
    .flatMap((row) => commandOf(row) ?? [])
    .filter(({ kind }) => kind !== 'exec' && kind !== 'update-ref');
  const commands = isRunning(repository) ? withEarlierLabels(listed) : listed;
  const empty = emptyPlan('HEAD', onto);
  const start = { ...empty, scope: { ...empty.scope, tip: read('orig-head') ?? onto } };
  const { preview } = await session.preview(await planFromTodo(repository, refs, start, commands), call);
  // A merge into a new root makes no commit.
  const isNewRoot = (line?: TodoLine): boolean => line?.kind === 'reset' && line.name === '[new root]';
  const makers = commands.filter(
    ({ kind }, n) => kind === 'step' || kind === 'edit' || (kind === 'merge' && !isNewRoot(commands[n - 1])),
  );
  return makers.flatMap(({ line }, n) => {
    const step = preview.steps[n];
    return step
      ? { id: line, state: step.state, conflicts: step.conflicts.map(({ path, cause }) => ({ path, cause })) }
      : [];
  });
}

// Git keeps the labels that it has passed as refs.
function withEarlierLabels(commands: TodoLine[]): TodoLine[] {
  const ahead = new Set(commands.flatMap((command) => (command.kind === 'label' ? command.name : [])));
  const find = (name: string): string =>
    ahead.has(name) || /^([0-9a-f]{7,}|\[new root\])$/.test(name) ? name : `refs/rewritten/${name}`;
  return commands.map((command) => {
    if (command.kind === 'reset') return { ...command, name: find(command.name) };
    return command.kind === 'merge' ? { ...command, parents: command.parents.map(find) } : command;
  });
}
