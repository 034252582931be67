import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { applyPlan } from '../../app/engine/apply/apply';
import { nextToUndo, readJournal } from '../../app/engine/journal/journal';
import { createPlan, emptyPlan } from '../../app/engine/plans/create';
import { Previewer } from '../../app/engine/preview/previewer';
import { ByteChanger } from '../../app/engine/rules/change-bytes';
import { Remover } from '../../app/engine/rules/remove';
import { TreeRules } from '../../app/engine/rules/tree-rules';
import type { Session } from '../../app/engine/session';
import type { Commit } from '../../app/git/objects/commit';
import { ObjectStore } from '../../app/git/objects/store';
import { editTree } from '../../app/git/objects/tree-edit';
import { modes, type Oid } from '../../app/model/git/oid';
import { valueOf } from '../../app/model/git/refs';
import { idPairs, imageOf, noRewrite, type Rewrite } from '../../app/model/git/rewrite';
import { setScope } from '../../app/model/plan/edit';
import { type Plan, planContent } from '../../app/model/plan/schema';
import type { Preview } from '../../app/model/preview/types';
import { Refusal } from '../../app/model/refusals/refusal';
import { isCleanup } from '../../app/model/rules/kinds';
import type { Rule } from '../../app/model/rules/schema';
import { ask } from '../repos/ask';
import { inSession } from '../repos/clean';
import { everything } from '../repos/command';
import { preview } from '../repos/engine';
import { longRunMs, seeded } from '../repos/seeded';
import type { TestRepo } from '../repos/test-repo';
import {
  cleanups,
  edits,
  features,
  type Features,
  formatter,
  joins,
  withDetour,
  withoutCleanup,
  withRange,
} from './plans-features';
import { build, historyOf, type Project, projects } from './plans-project';

const endsOfRanges = ({ rules }: Plan): Oid[] =>
  rules.flatMap((rule) => ('range' in rule && rule.range ? [rule.range.from ?? [], rule.range.to ?? []].flat() : []));

/**
 * Makes the plan as a user would, passing over what is refused, and answering conflicts. `plain` is the same with every
 * edit fit for an Apply without rules.
 */
async function planFor(session: Session, drawn: Features): Promise<{ plan: Plan; plain: Plan }> {
  session.previewer.rewriter.filters.allow(formatter);
  const { refs } = await session.snapshot();
  let plan = await createPlan(session.repository, refs.current, refs.head, null);
  if (drawn.join) plan = await joins[drawn.join.kind]({ session, plan, ...drawn.join });
  const range = drawn.join ? null : drawn.range;
  const chosen = drawn.rules.map((rule) => withRange(cleanups[rule.kind]({ session, plan, ...rule }), plan, range));
  const rules: Rule[] = [...plan.rules, ...chosen.filter(({ kind }) => !drawn.detour || kind !== 'line-endings')];
  if (drawn.detour) rules.push({ kind: 'line-endings', lines: ['* text=auto'], way: 'history' });
  if (drawn.rulesFirst) plan = { ...plan, rules };
  for (const edit of drawn.edits) {
    if (plan.steps.every(({ action, parents }) => action === 'drop' || parents.length > 1)) break;
    try {
      plan = await edits[edit.kind]({ session, plan, ...edit });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  plan = { ...plan, rules };
  if (endsOfRanges(plan).length) plan = await edits.follow({ session, plan, n: 0, m: 0 });
  const finished = (end: '\n' | '\r\n'): Plan => (drawn.detour ? withDetour(session, plan, end) : plan);
  for (let round = 0; round < 12; round++) {
    const settled = await ask(session, 'project.settleAll', { plan: withoutCleanup(finished('\r\n')) });
    plan = { ...plan, resolutions: [...plan.resolutions, ...settled] };
    const { steps } = await preview(session, withoutCleanup(finished('\r\n')));
    const open = steps.find(({ state }) => state === 'conflict')?.conflicts.filter(({ answer }) => !answer);
    if (!open) break;
    const answer = { kind: 'side', side: round % 3 ? 'placed' : 'applied' } as const;
    plan = { ...plan, resolutions: [...plan.resolutions, ...open.map(({ key }) => ({ key, answer }))] };
  }
  return { plan: finished('\n'), plain: finished('\r\n') };
}

async function applyIfReady(session: Session, plan: Plan) {
  const snapshot = await session.snapshot(true);
  const outcome = await session.previewer.preview(plan, snapshot);
  const { status, blockers } = outcome.preview;
  expect(blockers.filter(({ code }) => code === 'proof-failed')).toEqual([]);
  if (status !== 'ready') return { status, blockers, rewrite: noRewrite };
  return applyPlan(session.repository, snapshot, plan, outcome).then(
    ({ rewrite }) => ({ status, blockers, rewrite }),
    (error) => {
      if (error.code !== 'local-work') throw error;
      return { status: 'refused', blockers: [error.toJSON()], rewrite: noRewrite };
    },
  );
}

/** The join, then the steps, then the rules, each in an Apply of its own. Gives the status of the first that stops. */
async function applyInTurn(repo: TestRepo, session: Session, whole: Plan): Promise<string> {
  const alone = async (rules: Rule[]): Promise<Plan> => {
    const { branch } = whole.scope;
    return { ...emptyPlan(branch, valueOf((await session.snapshot(true)).refs, branch)), time: whole.time, rules };
  };
  let steps = withoutCleanup(whole);
  if (steps.rules.some(({ kind }) => kind !== 'graft')) {
    const { rewrite } = await applyIfReady(session, await alone(steps.rules));
    const renamed = JSON.stringify({ ...steps, rules: [] }).replace(/[\da-f]{40}/g, (id) => imageOf(rewrite, id));
    const [past] = Array.from(rewrite.rootParents.values(), (oid) => imageOf(rewrite, oid));
    steps = setScope(JSON.parse(renamed), { start: past, base: past, onto: past });
  }
  const stops = (status: string): boolean => status === 'refused' || status === 'conflicts';
  const { status, rewrite } = await applyIfReady(session, steps);
  if (stops(status)) return status;
  if (!keepsRanges(repo, whole, rewrite)) return 'no such range';
  const rules = JSON.stringify(whole.rules.filter(isCleanup)).replace(/[\da-f]{40}/g, (id) => imageOf(rewrite, id));
  const last = await applyIfReady(session, await alone(JSON.parse(rules)));
  return stops(last.status) ? last.status : 'done';
}

/** Whether ranges still mean the same after the steps: each end is one commit, and no ref is left on the old history. */
function keepsRanges(repo: TestRepo, plan: Plan, { commits, dropped }: Rewrite): boolean {
  const ends = endsOfRanges(plan);
  const isOne = (end: Oid): boolean =>
    !dropped.has(end) && plan.steps.filter(({ source }) => source === end).length === 1;
  const isOld = (id): boolean => dropped.has(id) || (commits.get(id) ?? id) !== id;
  return !ends.length || (ends.every(isOne) && !repo.git('rev-list', '--branches', '--tags').split('\n').some(isOld));
}

/** The stand-in for Git LFS makes no pointers, so a real file that stays on disk would show as modified. */
const statusOf = (repo: TestRepo) => repo.git('status', '-suno', '--', '.', ':(exclude,attr:filter=lfs)');

async function inProject(project: Project, work: (repo: TestRepo, session: Session) => Promise<void>) {
  const repo = build(project);
  await inSession(repo, (session) => work(repo, session));
  rmSync(repo.path, { recursive: true, force: true });
}

test(
  'one plan gives what successive Applies give, names only commits that exist, and is undone exactly',
  async () => {
    const seen = { plans: 0, compared: 0, withRanges: 0, withDetours: 0, undone: 0, stopped: 0 };
    const property = fc.asyncProperty(projects, features, (project, drawn) =>
      inProject(project, async (repo, session) => {
        seen.plans++;
        const { plan, plain } = await planFor(session, drawn);
        const twice = repo.copy();
        const before = project.checkedOut ? everything(repo) : repo.refs();
        const inTurn = await inSession(twice, async (other) => {
          for (const oid of planContent(plain)) other.keepContent(await session.repository.store.blob(oid));
          other.previewer.rewriter.filters.allow(formatter);
          return applyInTurn(twice, other, plain);
        });
        const { status, blockers, rewrite } = await applyIfReady(session, plan);
        if (inTurn !== 'done') seen.stopped++;
        else {
          expect({ blockers, isSettled: status !== 'conflicts' }).toEqual({ blockers: [], isSettled: true });
          expect(historyOf(repo)).toEqual(historyOf(twice));
          if (project.checkedOut) expect(statusOf(repo)).toBe(statusOf(twice));
          seen.compared++;
          if (endsOfRanges(plan).length) seen.withRanges++;
          if (drawn.detour) seen.withDetours++;
        }
        rmSync(twice.path, { recursive: true, force: true });
        if (status !== 'ready') return;

        const existing = new Set(repo.git('rev-list', '--branches', '--tags').split('\n'));
        expect(idPairs(rewrite).filter(([, now]) => now && !existing.has(now))).toEqual([]);
        const id = nextToUndo(readJournal(session.repository))!.id;
        await ask(session, 'journal.reverse', { id, direction: 'undo' });
        expect(project.checkedOut ? everything(repo) : repo.refs()).toEqual(before);
        seen.undone++;
      }),
    );
    await fc.assert(property, seeded(25));
    if (process.env.RESPIN_RUNS) console.log(seen);
    expect(Math.min(seen.compared, seen.undone)).toBeGreaterThan(seen.plans / 2);
  },
  longRunMs,
);

/** Ways in which a stage can go wrong. `target` is one of the commits that it is to make. */
const sabotages = {
  'an extra file': (target, wrongTree) => spoilCommit(target, (commit) => ({ ...commit, tree: wrongTree })),
  'a lost parent': (target) => spoilCommit(target, (commit) => ({ ...commit, parents: commit.parents.slice(1) })),
  'nothing removed': () => vi.spyOn(Remover.prototype, 'map').mockImplementation(async (tree) => tree),
  'nothing converted': () => vi.spyOn(ByteChanger.prototype, 'map').mockImplementation(async (tree) => tree),
  'nothing moved or added': () => vi.spyOn(TreeRules.prototype, 'reshape').mockImplementation(async (tree) => tree),
};

/** All but the committers, who change where a later stage makes a spoilt commit again. */
async function endsOf(store: ObjectStore, { moves }: Preview): Promise<unknown> {
  const describe = async (oid): Promise<unknown> => {
    if (!oid) return null;
    if ((await store.info(oid))?.type === 'tag')
      return describe((await store.read(oid, 'tag')).toString().slice(7, 47));
    const { tree, author, message, parents } = await store.commit(oid);
    return [tree, author, message.replace(/[\da-f]{40}/g, ''), ...(await Promise.all(parents.map(describe)))];
  };
  return Object.fromEntries(await Promise.all(moves.map(async ({ name, to }) => [name, await describe(to)])));
}

function spoilCommit(target: string, spoil: (commit: Commit) => Commit): void {
  const { writeCommit } = ObjectStore.prototype;
  vi.spyOn(ObjectStore.prototype, 'writeCommit').mockImplementation(function (this: ObjectStore, commit) {
    const oid = writeCommit.call(this, commit);
    return oid === target ? writeCommit.call(this, spoil(commit)) : oid;
  });
}

test(
  'whichever stage is sabotaged, a result that differs is never ready',
  async () => {
    const caught = new Set<string>();
    const property = fc.asyncProperty(projects, features, fc.nat(), (project, drawn, n) =>
      inProject({ ...project, checkedOut: false }, async (repo, session) => {
        const { plan } = await planFor(session, drawn);
        const honest = await session.preview(plan);
        const made = [...honest.rewrite.commits].flatMap(([old, now]) =>
          old !== now || honest.rewrite.added.has(old) ? now : [],
        );
        if (honest.preview.status !== 'ready' || !made.length) return;
        const { store } = session.repository;
        const target = made[n % made.length];
        const stray = { path: 'stray', entry: { mode: modes.file, oid: store.write('blob', Buffer.from('stray')) } };
        const wrongTree = await editTree(store, await store.treeOf(target), [stray]);
        for (const [name, sabotage] of Object.entries(sabotages)) {
          sabotage(target, wrongTree);
          // A new previewer remembers nothing of the honest run.
          const previewer = new Previewer(session.repository);
          previewer.rewriter.filters.allow(formatter);
          const { preview } = await previewer
            .preview(plan, await session.snapshot())
            .finally(() => vi.restoreAllMocks());
          if (preview.status === 'ready')
            expect(await endsOf(store, preview), name).toEqual(await endsOf(store, honest.preview));
          if (preview.blockers[0]?.code === 'proof-failed') caught.add(name);
        }
      }),
    );
    await fc.assert(property, seeded(20, 0.2));
    expect([...caught].sort()).toEqual(Object.keys(sabotages).sort());
  },
  longRunMs,
);
