// What a user does in a day, with Respin and beside it.
import { appendFileSync, chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { createPlan } from '../../app/engine/plans/create';
import { moveOnto } from '../../app/engine/plans/rescope';
import type { Session } from '../../app/engine/session';
import { setAction } from '../../app/model/plan/edit';
import { moveSteps } from '../../app/model/plan/move';
import { untrack } from '../../app/model/plan/patches';
import type { Plan } from '../../app/model/plan/schema';
import { moveToNewBranch } from '../../app/model/plan/selection';
import type { Rule } from '../../app/model/rules/schema';
import { ask } from '../repos/ask';
import { filesUnder } from '../repos/command';
import { apply } from '../repos/engine';
import { lines, TestRepo } from '../repos/test-repo';

const crlf = (text: string): string => text.replaceAll('\n', '\r\n');

export function project(): TestRepo {
  const repo = TestRepo.init('--template=');
  appendFileSync(repo.gitPath('config'), '[core]\n\tfsync = none\n[maintenance]\n\tauto = false\n');
  const first = { 'main.c': lines(), 'fw/adc.c': crlf(lines()), 'fw/key.pem': lines(), 'fw/.gitignore': '*.o\n' };
  repo.commit('first', first);
  repo.git('checkout', '-qb', 'up');
  repo.commit('upstream', { 'main.c': lines({ 19: 'upstream' }), 'fw/adc.c': crlf(lines({ 19: 'upstream' })) });
  repo.git('checkout', '-q', 'main');
  repo.commit('gain', { 'main.c': lines({ 1: 'gain' }), 'fw/adc.c': crlf(lines({ 1: 'gain' })) });
  repo.git('branch', 'side');
  repo.git('tag', 'v1');
  repo.commit('debug', { 'main.c': lines({ 1: 'gain', 7: 'debug' }), 'fw/log.c': lines() });
  repo.commit('rate', { 'fw/adc.c': crlf(lines({ 1: 'gain', 7: 'rate' })) });
  repo.git('repack', '-adq');
  return repo;
}

/** `n` and `m` choose among whatever there is at the time. `fresh` is a line that no file has had before. */
export interface Turn {
  repo: TestRepo;
  session: Session;
  n: number;
  m: number;
  fresh: string;
}

const among = <T>(list: readonly T[], n: number): T | undefined => list[n % list.length];
const branches = ['main', 'side', 'up', 'topic'];
const sources = (repo: TestRepo): string[] =>
  Object.keys(filesUnder(repo.path)).filter((path) => /\.(c|pem)$/.test(path));

function withFile({ repo, n }: Turn, work: (path: string) => unknown): void {
  const path = among(sources(repo).sort(), n);
  if (path) work(path);
}

function editLine({ repo, m, fresh }: Turn, path: string): void {
  const text = repo.read(path).split('\n');
  const at = among([0, 6, 12, 0, 6, 15], m)!;
  repo.write({ [path]: text.toSpliced(at, 1, text[0]?.endsWith('\r') ? `${fresh}\r` : fresh).join('\n') });
}

const edit = (turn: Turn): void => withFile(turn, (path) => editLine(turn, path));
const folderOf = (repo: TestRepo): string => (existsSync(join(repo.path, 'firmware')) ? 'firmware' : 'fw');

export const byHand = {
  edit,
  stage: (turn) => withFile(turn, (path) => (editLine(turn, path), turn.repo.tries(['add', '--', path]))),
  untracked: ({ repo, n, fresh }) =>
    repo.write({ [`${folderOf(repo)}/${among(['new.c', 'log.c'], n)}`]: `${fresh}\n` }),
  ignored: ({ repo, fresh }) => repo.write({ [`${folderOf(repo)}/build/adc.o`]: `${fresh}\n` }),
  deleteFile: (turn) => withFile(turn, (path) => turn.repo.write({ [path]: null })),
  chmod: (turn) => withFile(turn, (path) => chmodSync(join(turn.repo.path, path), among([0o755, 0o600], turn.m)!)),
  mark: (turn) =>
    withFile(turn, (path) =>
      turn.repo.tries(['update-index', among(['--skip-worktree', '--assume-unchanged'], turn.m)!, path]),
    ),
  fixAsUpstream: ({ repo }) =>
    existsSync(join(repo.path, 'main.c')) &&
    repo.write({ 'main.c': repo.read('main.c').replace('line 19', 'upstream') }),
  autocrlf: ({ repo }) => appendFileSync(repo.gitPath('config'), '[core]\n\tautocrlf = true\n'),
  commit: (turn) => (edit(turn), turn.repo.tries(['commit', '-qam', 'by hand'])),
  amend: ({ repo }) => repo.tries(['commit', '-qa', '--amend', '--no-edit']),
  stash: ({ repo, n }) => repo.tries(n % 3 ? ['stash', '-q'] : ['stash', 'pop', '-q']),
  switch: ({ repo, n }) => repo.tries(['switch', '-q', among(branches, n)!]),
  branch: ({ repo }) => repo.tries(['switch', '-qc', 'topic']),
  deleteBranch: ({ repo, n }) => repo.tries(['branch', '-qD', among(branches.slice(1), n)!]),
} satisfies Record<string, (turn: Turn) => unknown>;

async function planned({ session }: Turn, change: (plan: Plan) => Plan | Promise<Plan>): Promise<void> {
  const { refs } = await session.snapshot(true);
  if (!refs.head) return;
  const plan = await change(await createPlan(session.repository, refs.current, refs.head, null));
  if ((await session.preview(plan)).preview.status === 'ready') await apply(session, plan);
}

const stepAt = (plan: Plan, n: number) => among(plan.steps.slice(1), n)?.id ?? plan.steps[0]!.id;
const dropping = (plan: Plan, n: number): Plan => setAction(plan, [stepAt(plan, n)], 'drop');

function rulesFor({ repo, n }: Turn): Rule[] {
  const from = folderOf(repo);
  const all: Rule[] = [
    { kind: 'move', from, to: from === 'fw' ? 'firmware' : 'fw' },
    { kind: 'remove', patterns: ['*.pem'] },
    { kind: 'line-endings', way: 'history', lines: ['* text=auto'] },
  ];
  return all.filter((_, bit) => ((n % 7) + 1) & (1 << bit));
}

async function absorbing({ session, m }: Turn, plan: Plan): Promise<Plan> {
  const query = { branch: plan.scope.branch, absorbed: [], planned: null, all: m % 3 > 0 };
  const work = await ask(session, 'changes.uncommitted', query);
  return work ? (await ask(session, 'changes.absorb', { plan, work, skip: [] })).plan : plan;
}

export const byRespin = {
  drop: (turn) => planned(turn, (plan) => dropping(plan, turn.n)),
  reorder: (turn) => planned(turn, (plan) => moveSteps(plan, [stepAt(plan, turn.n)], 1)),
  rebase: (turn) =>
    planned(turn, async (plan) => {
      const onto = (await turn.session.snapshot()).refs.all.get('refs/heads/up')?.commit;
      return onto ? moveOnto(turn.session.repository, plan, onto) : plan;
    }),
  untrack: (turn) => planned(turn, (plan) => untrack(plan, plan.steps[0]!.id, [`${folderOf(turn.repo)}/key.pem`])),
  cleanUp: (turn) => planned(turn, (plan) => ({ ...plan, rules: rulesFor(turn) })),
  absorb: (turn) => planned(turn, (plan) => absorbing(turn, plan)),
  absorbAndDrop: (turn) => planned(turn, async (plan) => dropping(await absorbing(turn, plan), turn.n)),
  dropAndAbsorb: (turn) => planned(turn, (plan) => absorbing(turn, dropping(plan, turn.n))),
  absorbAndCleanUp: (turn) =>
    planned(turn, async (plan) => ({ ...(await absorbing(turn, plan)), rules: rulesFor(turn) })),
  switchBranch: ({ session, n }) =>
    ask(session, 'branches.change', { kind: 'switch', ref: `refs/heads/${among(branches, n)}` }),
  /** Makes it, or else moves or deletes it. */
  async tag({ session, n }) {
    const { refs } = await session.snapshot(true);
    const [ref, at] = ['refs/tags/v1', refs.head];
    const from = refs.all.get(ref)?.oid;
    const request = !from
      ? { kind: 'tag', name: 'v1', at, message: n % 2 ? 'One' : '', signed: false }
      : n % 3
        ? { kind: 'move-tag', ref, from, at }
        : { kind: 'delete', ref, at: from };
    return ask(session, 'branches.change', request);
  },
  toNewBranch: (turn) =>
    planned(turn, (plan) => moveToNewBranch(plan, [stepAt(plan, turn.n)], `refs/heads/new-${turn.m}`)),
  renameBranch: async ({ session }) =>
    ask(session, 'branches.change', {
      kind: 'rename',
      ref: (await session.snapshot(true)).refs.current,
      name: 'topic',
    }),
} satisfies Record<string, (turn: Turn) => Promise<unknown>>;

export type Kind = keyof typeof byHand | keyof typeof byRespin | 'undo' | 'redo' | 'restart';

const action = (kinds: string[]) =>
  fc.record({ kind: fc.constantFrom(...(kinds as Kind[])), n: fc.nat(41), m: fc.nat(5) });
const manual = action([...Object.keys(byHand), 'edit', 'edit', 'stage', 'stage', 'restart']);
const reversal = action(['undo', 'undo', 'undo', 'redo']);

/** Some local work, an operation, and then anything. */
export const sequences = fc
  .tuple(
    fc.array(manual, { minLength: 1, maxLength: 5, size: 'max' }),
    action(Object.keys(byRespin)),
    fc.array(fc.oneof(manual, action(Object.keys(byRespin)), reversal, manual, reversal), {
      maxLength: 5,
      size: 'max',
    }),
  )
  .map(([before, operation, after]) => [...before, operation, ...after, { kind: 'undo' as Kind, n: 0, m: 0 }]);
