import fc from 'fast-check';
import { rmSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { lostEdits } from '../../app/engine/plans/lost-edits';
import { Session } from '../../app/engine/session';
import { listFiles } from '../../app/git/objects/tree-walk';
import { setAction } from '../../app/model/plan/edit';
import { graphFault } from '../../app/model/plan/graph';
import type { Plan } from '../../app/model/plan/schema';
import { Refusal } from '../../app/model/refusals/refusal';
import { planAfter, preview } from '../repos/engine';
import { longRunMs, seeded } from '../repos/seeded';
import { actions, editings, harmless, hiding, project, replacing, type Turn } from './edits-actions';

/** The history that a plan would give, newest first. Null if it cannot be applied. */
async function resultOf(session: Session, plan: Plan) {
  const { store } = session.repository;
  const { status, tip } = await preview(session, plan);
  if (!tip || (status !== 'ready' && status !== 'unchanged')) return null;
  const commits: { message: string; author: string }[] = [];
  for (let oid: typeof tip | undefined = tip; oid;) {
    const { message, author, parents } = await store.commit(oid);
    commits.push({ message, author: author.replace(/ <.*/, '') });
    oid = parents[0];
  }
  const files = [...(await listFiles(store, await store.treeOf(tip))).keys()].sort();
  return { commits, files, typed: commits.flatMap(({ message }) => message.match(/typed-\d+/g) ?? []) };
}
type Result = NonNullable<Awaited<ReturnType<typeof resultOf>>>;

const missing = (from: string[], wanted: string[]) => wanted.filter((item) => !from.includes(item));
const lostFrom = (before: Result, after: Result) => [
  ...missing(after.files, before.files),
  ...missing(after.typed, before.typed),
];

/** A new range gives the same history as before, or Respin tells what went. Committed work is never among that. */
async function expectSameOrTold(
  { session, plan, fresh }: Turn,
  kind: string,
  edited: Plan,
  before: Result,
  after: Result,
) {
  const isOwn = (name: string) =>
    !name.startsWith(`outside ${fresh}`) && !(kind === 'moveOnto' && /^upstream/.test(name));
  const own = ({ commits, files }: Result) => [commits.filter(({ message }) => isOwn(message)), files.filter(isOwn)];
  expect(missing(after.files, before.files).filter((name) => !/^(typed|upstream)/.test(name))).toEqual([]);
  if (kind.endsWith('Outside')) expect(after.files).toContain(`outside ${fresh}`);
  const isTold = (await lostEdits(session.repository, plan, edited)).length > 0;
  if (!isTold) expect(own(after)).toEqual(own(before));
  return isTold;
}

test(
  'no action drops an earlier edit, unless that is what it is for or the user is told',
  async () => {
    const original = project();
    const seen = { sequences: 0, actions: 0, told: 0 };
    await fc.assert(
      fc.asyncProperty(editings, async (editing) => {
        const repo = original.copy();
        const session = await Session.open(repo.path, true);
        try {
          let plan = await planAfter(session, repo, 'HEAD~5');
          let before = (await resultOf(session, plan))!;
          for (const [count, { kind, row, n }] of editing.entries()) {
            const step = plan.steps[row % plan.steps.length]!;
            const turn = { repo, session, plan, step, n, fresh: `typed-${count}` };
            const edited = await (async () => actions[kind](turn))().catch((error) =>
              error instanceof Refusal ? plan : Promise.reject(error),
            );
            expect(graphFault(edited)).toBeNull();
            await session.snapshot(kind.endsWith('Outside'));
            const after = await resultOf(session, edited);
            // Only a row that is squashed into nothing is in the way, and the user sees that and takes it back.
            if (!after) expect((await preview(session, edited)).blockers[0]?.code).toBe('nothing-to-squash-into');
            if (!after && kind.endsWith('Outside')) throw new Error('A commit made outside blocked the plan.');
            if (!after || isDeepStrictEqual(edited, plan)) continue;

            if (kind in harmless) expect(lostFrom(before, after)).toEqual([]);
            else if (kind in replacing) {
              expect(after.files).toEqual(before.files);
              const changed = after.commits.filter((commit, at) => !isDeepStrictEqual(commit, before.commits[at]));
              expect(changed.length).toBeLessThan(2);
            } else if (kind in hiding) {
              const picked = await resultOf(session, setAction(edited, [step.id], 'pick'));
              expect(picked && lostFrom(before, picked)).toEqual([]);
            } else if (await expectSameOrTold(turn, kind, edited, before, after)) seen.told++;
            if (kind === 'split') expect(after.typed).toContain(turn.fresh);
            [plan, before] = [edited, after];
            seen.actions++;
          }
        } finally {
          await session.close();
          rmSync(repo.path, { recursive: true, force: true });
        }
        seen.sequences++;
      }),
      seeded(40),
    );
    if (process.env.RESPIN_RUNS) console.log(seen);
    expect(seen.told).toBeGreaterThan(seen.sequences / 20);
  },
  longRunMs,
);
