import { planOfRange, requireTip } from '../../engine/plans/create';
import { requireWholeHistory } from '../../engine/plans/rescope';
import { planFromTodo } from '../../engine/plans/todo-plan';
import { markUpstream, requireComparable } from '../../engine/plans/upstream';
import type { Session } from '../../engine/session';
import { commitInfo } from '../../git/history/commit-info';
import { mergeBase, onlyFork } from '../../git/repository/ancestry';
import { requireNoOperation } from '../../git/repository/operation';
import { resolveCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { withCommands } from '../../model/build/plan-commands';
import { parseMergeOptions } from '../../model/conflict/merge-options';
import type { Oid } from '../../model/git/oid';
import { isBranch } from '../../model/git/refs';
import { autosquash } from '../../model/plan/autosquash';
import { setScope } from '../../model/plan/edit';
import { flatten } from '../../model/plan/flatten';
import type { Plan } from '../../model/plan/schema';
import { parseTodo } from '../../model/plan/todo';
import { Refusal } from '../../model/refusals/refusal';
import { shortId } from '../../model/text/show';
import { readUserText } from '../../system/text/user-file';
import { givenPath } from './common';
import type { RebaseOptions } from './rebase-options';
import { tell, type Report } from './report';
import { runPlan } from './run-plan';

/** Builds the plan that `git rebase` would carry out for these arguments, and runs it. */
export async function rebase(
  session: Session,
  first: string | undefined,
  second: string | undefined,
  options: RebaseOptions,
): Promise<Report> {
  const { repository } = session;
  if (options.root ? second : !first) {
    throw new Refusal(
      'usage',
      'Give either UPSTREAM or --root.',
      'For example: respin rebase main. See "respin rebase --help".',
    );
  }
  const [upstreamName, branchName] = options.root ? [undefined, first] : [first, second];
  const mergeOptions = parseMergeOptions(options.strategy ?? [], options.strategyOption ?? []);
  await requireNoOperation(repository);
  const [{ refs, config }, upstream, namedOnto] = await Promise.all([
    session.snapshot(),
    upstreamName ? resolveCommit(repository, upstreamName) : null,
    options.onto ? resolveOnto(repository, options.onto) : null,
  ]);
  const named = branchName && branchName !== 'HEAD' ? branchName : null;
  const branch = !named ? refs.current : isBranch(named) ? named : `refs/heads/${named}`;
  const tip = requireTip(refs, branch);

  const onto = namedOnto ?? upstream;
  const start = upstream ?? onto;
  if (!start) requireWholeHistory(repository);
  const [range] = await Promise.all([
    session.previewer.walks.range(tip, start),
    // It counts only if the upstream turns out to have moved, and `markUpstream` then reports it.
    start && !options.todo && requireComparable(repository, start).catch(() => undefined),
  ]);
  const fork = start && (onlyFork(repository, range) ?? (await mergeBase(repository, start, tip)));
  if (!fork) requireWholeHistory(repository);
  let plan = setScope(planOfRange(branch, tip, start, range, fork ?? undefined), { onto });

  if (options.todo) {
    const file = givenPath(options, options.todo);
    const comment = config.get('core.commentstring') ?? config.get('core.commentchar');
    const todo = parseTodo(await readUserText(file, 'todo list'), comment === 'auto' ? undefined : comment);
    if (!todo.length)
      throw new Refusal('bad-todo', `The todo list ${file} is empty.`, 'To drop every commit, write "noop" in it.');
    plan = await planFromTodo(repository, refs, plan, todo);
  } else {
    if (!options.rebaseMerges) plan = flatten(plan, range.map(({ oid }) => oid).reverse());
    // These are needed next, and are read while Git compares them with the upstream.
    const reading = range.map(async ({ oid }) => repository.store.tree(await repository.store.treeOf(oid)));
    [plan] = await Promise.all([start === fork ? plan : markUpstream(repository, plan, start), ...reading]);
  }
  if (options.autosquash) plan = await withAutosquash(repository, plan);
  plan = withCommands(plan, options.exec ?? []);
  // A list with update-ref lines has said which branches move.
  if (options.updateRefs && !plan.placements.length) {
    const inRange = new Set(range.map(({ oid }) => oid));
    plan = setScope(plan, {
      follow: [...refs.all.values()].flatMap(({ name, oid }) => (isBranch(name) && inRange.has(oid) ? name : [])),
    });
  }

  const changes = options.verbose && onto ? await upstreamChanges(repository, tip, onto) : [];
  if (options.json) changes.forEach(tell);
  const report = await runPlan(session, { ...plan, mergeOptions }, { ...options, ownCommands: true }, [
    upstreamName ?? '--root',
    ...(branchName ? [branchName] : []),
  ]);
  return { ...report, lines: [...changes, ...(report.lines ?? [])] };
}

/** `A...B` means their merge base. */
async function resolveOnto(repository: Repository, name: string): Promise<Oid> {
  const [left, right] = name.split('...');
  if (right === undefined) return resolveCommit(repository, name);
  const base = await mergeBase(
    repository,
    await resolveCommit(repository, left || 'HEAD'),
    await resolveCommit(repository, right || 'HEAD'),
  );
  if (base) return base;
  throw new Refusal(
    'unknown-ref',
    `The two sides of "${name}" have no commit in common.`,
    'Name the new base directly.',
  );
}

async function withAutosquash({ store }: Repository, plan: Plan): Promise<Plan> {
  const infos = await Promise.all(plan.steps.flatMap(({ source }) => (source ? commitInfo(store, source) : [])));
  const subjects = new Map<Oid | null, string>(infos.map(({ oid, subject }) => [oid, subject]));
  return autosquash(plan, ({ source }) => subjects.get(source) ?? '');
}

async function upstreamChanges(repository: Repository, tip: Oid, onto: Oid): Promise<string[]> {
  const fork = await mergeBase(repository, tip, onto);
  const args = ['diff-tree', '-r', '-M', '--stat', '--summary', fork ?? repository.store.emptyTree, onto];
  return [`Changes ${fork ? `from ${shortId(fork)} ` : ''}to ${shortId(onto)}:`, ...(await repository.git.lines(args))];
}
