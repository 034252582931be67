import { flattenMerges } from '../../engine/plans/flatten-merges';
import { planFromTodo } from '../../engine/plans/todo-plan';
import { dropEmpty, markCopies } from '../../engine/plans/upstream';
import { commitInfo } from '../../git/history/commit-info';
import type { Repository } from '../../git/repository/repository';
import type { Snapshot } from '../../git/repository/snapshot';
import type { Oid } from '../../model/git/oid';
import { autosquash } from '../../model/plan/autosquash';
import { setAction } from '../../model/plan/edit';
import { rebaseCousins } from '../../model/plan/flatten';
import { isMerge } from '../../model/plan/graph';
import type { Plan, Step } from '../../model/plan/schema';
import { parseTodo } from '../../model/plan/todo';
import { Refusal } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { count, listOf, shortId } from '../../model/text/show';
import { readUserText } from '../../system/text/user-file';
import { givenPath } from './common';
import type { RebaseOptions } from './rebase-options';

export interface Steps {
  plan: Plan;
  warnings: Warning[];
}

/** The list that Git would write. `upstream` is null if it has no commit that the branch lacks. */
export async function defaultSteps(
  repository: Repository,
  given: Plan,
  oldestFirst: Oid[],
  upstream: Oid | null,
  options: RebaseOptions,
): Promise<Steps> {
  const { store } = repository;
  let plan = options.rebaseMerges ? given : await flattenMerges(repository, given, { order: oldestFirst });
  if (options.rebaseMerges === 'rebase-cousins') plan = rebaseCousins(plan);
  // These are needed next, and are read while Git compares them with the upstream.
  const reading = oldestFirst.map(async (oid) => store.tree(await store.treeOf(oid)));
  const reapplies = options.reapplyCherryPicks ?? options.keepBase;
  const [copies] = await Promise.all([markCopies(repository, plan, reapplies ? null : upstream), ...reading]);

  const { onlyUpstream } = copies;
  const drops = options.reapplyCherryPicks === false;
  plan = drops
    ? setAction(
        copies.plan,
        onlyUpstream.map(({ id }) => id),
        'drop',
      )
    : copies.plan;
  if (options.keepEmpty === false) plan = await dropEmpty(repository, plan);
  if (!onlyUpstream.length) return { plan, warnings: [] };
  const outcome = drops ? 'Left out' : 'Kept';
  const message = `${outcome}: ${await describe(repository, onlyUpstream)}, which the upstream has a copy of and the new base lacks.`;
  return { plan, warnings: [{ code: 'not-in-new-base', harm: false, message }] };
}

/** The list in `file`. `usual` gives the one that Git would have offered for editing. */
export async function listedSteps(
  repository: Repository,
  { refs, config }: Snapshot,
  given: Plan,
  file: string,
  options: RebaseOptions,
  usual: () => Promise<Steps>,
): Promise<Steps> {
  const path = givenPath(options, file);
  const comment = config.get('core.commentstring') ?? config.get('core.commentchar');
  const todo = parseTodo(await readUserText(path, 'todo list'), comment === 'auto' ? undefined : comment);
  if (!todo.length)
    throw new Refusal('bad-todo', `The todo list ${path} is empty.`, 'To drop every commit, write "noop" in it.');
  const plan = await planFromTodo(repository, refs, given, todo);
  if (config.get('rebase.missingcommitscheck')?.toLowerCase() !== 'error') return { plan, warnings: [] };

  const listed = new Set(plan.steps.map(({ source }) => source));
  const missing = (await usual()).plan.steps.filter(
    (step) => step.source && step.action !== 'drop' && !listed.has(step.source),
  );
  if (!missing.length) return { plan, warnings: [] };
  throw new Refusal(
    'bad-todo',
    `The todo list leaves out ${await describe(repository, missing)}, and rebase.missingCommitsCheck is "error".`,
    `Add a "pick" or a "drop" line for each${missing.some(isMerge) ? ', or a "merge" line for a merge' : ''}.`,
  );
}

export async function withAutosquash({ store }: Repository, plan: Plan): Promise<Plan> {
  const infos = await Promise.all(plan.steps.flatMap(({ source }) => (source ? commitInfo(store, source) : [])));
  const subjects = new Map<Oid | null, string>(infos.map(({ oid, subject }) => [oid, subject]));
  return autosquash(plan, ({ source }) => subjects.get(source) ?? '');
}

async function describe({ store }: Repository, steps: Step[]): Promise<string> {
  const infos = await Promise.all(steps.flatMap(({ source }) => (source ? commitInfo(store, source) : [])));
  return `${count(infos.length, 'commit')} (${listOf(infos.map(({ oid, subject }) => `${shortId(oid)} "${subject}"`))})`;
}
