import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply, openSession, planAfter, preview, stepFor } from '../../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../../e2e/repos/test-repo';
import { changedFiles } from '../../../git/history/changed-files';
import { listFiles } from '../../../git/objects/tree-walk';
import { addPatch } from '../../../model/plan/patches';
import { findArrivals } from '../files/back-fill';
import { findDependencies } from './dependencies';
import { hunksOf } from './hunks';
import { moveChanges, splitStep } from './rearrange';

const runs = { seed: Number(process.env.RESPIN_SEED ?? 5), numRuns: Number(process.env.RESPIN_RUNS ?? 40) };
const crlf = (changed) => lines(changed).replaceAll('\n', '\r\n').trimEnd();

/** Edits, CRLF with no last newline, Latin-1, a rename with an edit, a binary, a deletion, and a merge. */
async function varied() {
  const repo = TestRepo.init();
  repo.commit('first', { 'main.c': lines(), 'win.c': crlf({}) });
  repo.commit('second', {
    'main.c': lines({ 2: 'a\nb', 9: 'c', 10: 'd' }),
    'old.c': lines().replaceAll('line', 'old'),
    'logo.bin': Buffer.of(0, 1),
  });
  repo.git('checkout', '-q', '-b', 'side');
  repo.commit('side', { 'lib/side.c': 'side\n', 'lib/brief.c': 'brief\n' });
  repo.commit('side again', { 'lib/brief.c': null });
  repo.git('checkout', '-q', 'main');
  repo.commit('third', {
    'win.c': Buffer.from(crlf({ 1: '25\xb0C', 20: 'end\r\nmore' }), 'latin1'),
    'logo.bin': Buffer.of(0, 2),
    'late.h': 'a\nb\nc\n',
  });
  repo.git('merge', '-q', '-m', 'merge', 'side');
  repo.commit('fourth', {
    'old.c': null,
    'new.c': lines({ 5: 'x' }).replaceAll('line', 'old'),
    'main.c': lines({ 2: 'a\nb', 9: 'c', 10: 'd', 18: 'e' }),
  });
  repo.commit('fifth', {
    'late.h': null,
    'last.c': 'one\ntwo\n',
    'main.c': lines({ 2: 'a\nb', 9: 'c', 10: 'd', 14: 'f', 18: 'e' }),
  });
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, null);
  const untouched = await preview(session, plan);
  return { repo, session, plan, untouched, plain: untouched.steps.filter(({ subject }) => subject !== 'merge') };
}

/** Shares a step's files and lines out among parts, by a stream of numbers. */
async function sharesOf({ repository }, { change }, numbers, parts) {
  const files = await changedFiles(repository, change.from, change.to);
  const hunks = await hunksOf(repository, files);
  let at = 0;
  const next = () => numbers[at++ % numbers.length] % parts;
  return files.map(({ path }, n) => {
    const length = hunks[n]?.reduce((sum, hunk) => sum + hunk.oldCount + hunk.newCount, 0);
    return { path, parts: length && next() ? Array.from({ length }, next) : next() };
  });
}

const numbers = fc.array(fc.nat(59), { minLength: 7, maxLength: 12 });

test('any split leaves the final tree unchanged, with no conflict', async () => {
  const { session, plan, untouched, plain } = await varied();
  let made = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...plain),
      fc.integer({ min: 2, max: 4 }),
      numbers,
      async (step, parts, stream) => {
        const shares = await sharesOf(session, step, stream, parts);
        const messages = Array.from({ length: parts }, (_, n) => `part ${n}`);
        const split = await splitStep(session.repository, plan, async () => untouched, step.id, shares, messages).catch(
          (error) => void expect(error.code).toBe('nothing-to-split'),
        );
        if (!split) return;
        made++;
        const seen = await preview(session, split);
        expect(seen).toMatchObject({ status: 'ready', finalChanges: [] });
        expect(seen.commitsAfter).toBeGreaterThan(seen.commitsBefore);
      },
    ),
    runs,
  );
  expect(made).toBeGreaterThan(runs.numRuns / 2);
});

test('any move between commits leaves the final tree unchanged, or says why not', async () => {
  const { session, plan, plain } = await varied();
  let clean = 0;
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...plain), fc.constantFrom(...plain), numbers, async (from, to, stream) => {
      fc.pre(from !== to);
      const shares = await sharesOf(session, from, stream, 2);
      const moved = await moveChanges(
        session.repository,
        plan,
        (each) => preview(session, each),
        from.id,
        shares,
        to.id,
      ).catch((error) => void expect(error.code).toBe('would-be-lost'));
      if (!moved) return;
      const seen = await preview(session, moved);
      if (seen.status === 'conflicts') return;
      clean++;
      expect(seen.finalChanges).toEqual([]);
    }),
    runs,
  );
  expect(clean).toBeGreaterThan(runs.numRuns / 4);
});

test('any back-fill puts the files in the first commit and leaves the final tree unchanged', async () => {
  const { session, plan, untouched } = await varied();
  const { store } = session.repository;
  const arrivals = await findArrivals(session.repository, untouched.steps.slice(1));
  expect(arrivals.filter(({ replaces }) => replaces)).toMatchObject([{ path: 'new.c', replaces: 'old.c' }]);
  await fc.assert(
    fc.asyncProperty(fc.subarray(arrivals, { minLength: 1 }), async (chosen) => {
      const files = chosen.map(({ path, entry }) => ({ path, entry }));
      const seen = await preview(session, addPatch(plan, plan.steps[0].id, { kind: 'fill', files }));
      expect(seen).toMatchObject({ status: 'ready', finalChanges: [] });
      const first = await listFiles(store, await store.treeOf(seen.steps[0].commit));
      for (const { path, entry } of files) expect(first.get(path)).toEqual(entry);
    }),
    runs,
  );
});

test('a split by line keeps bytes, order and the author line', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: 'a\r\nb\r\nc' });
  repo.write({ f: 'A\r\nB\r\nc' });
  repo.git('commit', '-qam', 'both', '--author=O\'Neil "Q" J <q@example.com>', '--date=@100000007 +0545');
  const author = (revision) => /^author .*$/m.exec(repo.git('cat-file', 'commit', revision))[0];
  const before = author('HEAD');
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, 'HEAD~');
  const shares = [{ path: 'f', parts: [0, 1, 0, 1] }];
  await apply(
    session,
    await splitStep(session.repository, plan, (each) => preview(session, each), stepFor(repo, 'HEAD'), shares, [
      'one',
      'two',
    ]),
  );
  expect(repo.subjects()).toEqual(['base', 'one', 'two']);
  expect(repo.git('show', 'HEAD~:f')).toBe('A\r\nb\r\nc');
  expect([author('HEAD'), author('HEAD~')]).toEqual([before, before]);
});

test('a commit needs those that wrote its lines or made its file, and no other', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  const middle = repo.commit('middle', { f: lines({ 10: 'x' }) });
  const top = repo.commit('top', { f: lines({ 1: 'a\nb\nc\nd', 10: 'x' }), g: lines() });
  const beside = repo.commit('beside', { f: lines({ 1: 'a\nb\nc\nd', 10: 'x', 11: 'y' }) });
  const inG = repo.commit('in g', { g: lines({ 7: 'z' }) });
  const session = await openSession(repo);
  const range = await session.previewer.walks.range(inG, repo.id('HEAD~4'));
  expect(await findDependencies(session.repository, range)).toEqual([
    [middle, []],
    [top, []],
    [beside, [middle]],
    [inG, [top]],
  ]);
});
