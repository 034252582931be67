import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { moveOnto } from '../../engine/plans/rescope';
import { asOid } from '../../model/git/oid';
import { setAction, setMessage } from '../../model/plan/edit';
import { moveSteps } from '../../model/plan/move';
import { untrack } from '../../model/plan/patches';
import type { Comparison } from '../../model/review/types';
import { splitStep } from '../edit/changes/rearrange';

const body = (name: string, length = 12) => Array.from({ length }, (_, n) => `${name} says ${n}\n`).join('');
const fatesOf = (commits: Comparison['after']) => Object.fromEntries(commits.map((c) => [c.subject, c.fates.join()]));
const pairsOf = ({ before }: Comparison) =>
  before.flatMap(({ oid, partners }) => partners.map((to) => `${oid} ${to}`)).sort();

/** base, then one commit per name, each with a file of its own. */
function series(...names: string[]) {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines({}, 100) });
  repo.git('checkout', '-qb', 'topic');
  for (const name of names) repo.commit(name, { [`${name}.c`]: body(name) });
  return repo;
}

test('pairs commits as git range-diff does, over random reorders and rewords', async () => {
  const repo = series();
  const changed = {};
  for (let n = 0; n < 6; n++) {
    changed[10 + n * 15] = body(`change ${n}`).trimEnd();
    // Subjects repeat, so that they cannot give the answer away.
    repo.commit(`work ${n % 2}`, { 'main.c': lines(changed, 100) });
  }
  const session = await openSession(repo);
  const edits = fc.array(fc.tuple(fc.nat(5), fc.nat(6), fc.boolean()), { minLength: 2, maxLength: 4 });
  for (const [round, list] of fc.sample(edits, { seed: 7, numRuns: 6 }).entries()) {
    const old = asOid(repo.id('HEAD'));
    let plan = await planAfter(session, repo, 'main');
    for (const [n, gap, reword] of list) {
      const { id } = plan.steps[n]!;
      plan = moveSteps(reword ? setMessage(plan, id, `reworded ${round}`, '') : plan, [id], gap);
    }
    const previewed = await ask(session, 'review.compare', { plan, against: null });
    await apply(session, plan);
    const found = await ask(session, 'review.compare', { plan: await planAfter(session, repo, 'main'), against: old });

    const byGit = (...range: string[]) =>
      repo
        .git('-c', 'core.abbrev=40', 'range-diff', '-s', ...range)
        .split('\n')
        .map((line) => /(\w{40}) ([=!]) .* (\w{40})/.exec(line)!);
    const pairs = (rows: RegExpExecArray[]) => rows.map(([, from, , to]) => `${from} ${to}`).sort();
    expect(pairsOf(previewed)).toEqual(pairs(byGit('main', old, 'HEAD')));
    expect(pairsOf(found)).toEqual(pairs(byGit(`${old}...HEAD`)));
    for (const [, , sign, to] of byGit('main', old, 'HEAD')) {
      const { fates } = previewed.after.find(({ oid }) => oid === to)!;
      expect([fates.includes('reworded'), fates.includes('changed')]).toEqual([sign === '!', false]);
    }
    expect(previewed.finalFiles).toEqual([]);
  }
});

test('names what became of each commit, and the step that changed a final file, before and after Apply', async () => {
  const repo = series('a', 'b', 'c', 'd', 'e', 'f', 'g');
  const session = await openSession(repo);
  const [, b, , d, e, , g] = [6, 5, 4, 3, 2, 1, 0].map((n) => stepFor(repo, `HEAD~${n}`));
  let plan = await planAfter(session, repo, 'main');
  plan = setAction(setAction(setMessage(plan, b!, 'b2', 'b'), [d!], 'fixup'), [e!], 'drop');
  plan = moveSteps(plan, [g!], 0);
  const previewed = await ask(session, 'review.compare', { plan, against: null });
  const against = asOid(repo.id('HEAD'));
  await apply(session, plan);
  const found = await ask(session, 'review.compare', { plan: await planAfter(session, repo, 'main'), against });

  for (const comparison of [previewed, found]) {
    const expected = { a: 'same', b: 'reworded', c: 'squashed', d: 'squashed', e: 'dropped', f: 'same', g: 'moved' };
    expect(fatesOf(comparison.before)).toEqual(expected);
    expect(comparison.finalFiles).toMatchObject([{ path: 'e.c', culprits: [{ subject: 'e', fate: 'dropped' }] }]);
    const rowOf = (side, subject) => comparison[side].find((commit) => commit.subject === subject).row;
    expect(['a', 'c', 'f'].map((name) => rowOf('before', name))).toEqual(
      ['a', 'c', 'f'].map((name) => rowOf('after', name)),
    );
  }
});

test('finds a split, a changed and a new commit in a history that Git rewrote onto a newer base', async () => {
  const repo = series();
  repo.commit('two things', { 'x.c': body('x'), 'y.c': body('y') });
  const from = asOid(repo.commit('tuned', { 'z.c': `${body('z')}int gain = 1;\n` }));
  repo.git('checkout', '-q', 'main');
  repo.commit('upstream work', { 'main.c': lines({ 1: 'new' }, 100) });
  repo.git('checkout', '-qB', 'topic');
  repo.commit('first thing', { 'x.c': body('x') });
  repo.commit('second thing', { 'y.c': body('y') });
  const to = asOid(repo.commit('tuned', { 'z.c': `${body('z')}int gain = 2;\n` }));
  repo.commit('extra', { 'w.c': body('w') });
  const session = await openSession(repo);

  const found = await ask(session, 'review.compare', { plan: await planAfter(session, repo, 'main'), against: from });
  expect(fatesOf(found.after)).toEqual({
    'first thing': 'split',
    'second thing': 'split',
    tuned: 'changed',
    extra: 'new',
  });
  expect(found.fromBase).toBe(1);
  expect(found.finalFiles).toMatchObject([
    { path: 'main.c', culprits: [{ kind: 'base' }] },
    { path: 'w.c', culprits: [{ subject: 'extra', fate: 'new' }] },
    { path: 'z.c', culprits: [{ subject: 'tuned', fate: 'changed' }] },
  ]);
  const { files, message } = await ask(session, 'review.patchDifference', { from, to });
  expect(message).toEqual([]);
  expect(files[0]!.lines.filter((line) => line.in !== 'both')).toEqual([
    { in: 'before', sign: '+', text: 'int gain = 1;' },
    { in: 'after', sign: '+', text: 'int gain = 2;' },
  ]);
});

test('a split in the plan changes no content, and an edit of the files does', async () => {
  const repo = series();
  repo.commit('both', { 'main.c': lines({ 1: 'one', 50: 'two' }, 100) });
  repo.commit('last', { 'a.c': 'a\n', 'b.c': 'b\n' });
  const session = await openSession(repo);
  const edited = untrack(await planAfter(session, repo, 'main'), stepFor(repo, 'HEAD'), ['b.c']);
  const shares = [{ path: 'main.c', parts: [0, 0, 1, 1] }];
  const seen = await preview(session, edited);
  const plan = await splitStep(session.repository, edited, async () => seen, stepFor(repo, 'HEAD~'), shares, [
    'one',
    'two',
  ]);
  const { after, finalFiles } = await ask(session, 'review.compare', { plan, against: null });
  expect(fatesOf(after)).toEqual({ one: 'split', two: 'split', last: 'changed' });
  expect(finalFiles).toMatchObject([{ path: 'b.c', culprits: [{ subject: 'last' }] }]);
});

test('a new base and the rules are named as causes', async () => {
  const repo = series('a', 'b');
  repo.git('checkout', '-q', 'main');
  const onto = asOid(repo.commit('a, upstream', { 'a.c': body('a') }));
  const newest = asOid(repo.commit('more', { 'more.c': 'more\n' }));
  repo.git('checkout', '-q', 'topic');
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, `${onto}~`);

  const moved = await ask(session, 'review.compare', {
    plan: await moveOnto(session.repository, plan, newest),
    against: null,
  });
  expect(fatesOf(moved.before)).toEqual({ a: 'upstream', b: 'same' });
  expect(moved.finalFiles).toEqual([{ path: 'more.c', culprits: [{ kind: 'base' }] }]);

  const rules = [{ kind: 'remove', patterns: ['main.c'] }];
  const cleaned = await ask(session, 'review.compare', { plan: { ...plan, rules } as never, against: null });
  expect(fatesOf(cleaned.before)).toEqual({ base: 'dropped', a: 'same', b: 'same' });
  expect(cleaned.finalFiles).toEqual([{ path: 'main.c', culprits: [{ kind: 'rules' }] }]);
});
