import { expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { filesUnder } from '../../../e2e/repos/command';
import { openSession } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { questionOf } from '../../model/conflict/choices';
import type { Answer } from '../../model/conflict/schema';
import { readFromDisk } from './resolve';

/** The first of `topic`'s two commits conflicts with `main`, and the second changes `notes`. */
function diverged(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines(), notes: lines() });
  repo.git('branch', 'topic');
  repo.commit('placed', { f: lines({ 5: 'placed' }) });
  repo.git('checkout', '-q', 'topic');
  repo.commit('one', { f: lines({ 5: 'applied' }) });
  repo.commit('two', { notes: lines({ 1: 'two' }) });
  return repo;
}

async function open(repo: TestRepo) {
  const session = await openSession(repo);
  const state = async () => (await ask(session, 'underWay.read', {}))!;
  const unanswered = async () => (await state()).conflicts.find(({ answer }) => !answer)!;
  async function resolve(answer: Answer = { kind: 'side', side: 'applied' }) {
    const { key, files } = await unanswered();
    return ask(session, 'underWay.resolve', { key, answer, disk: await readFromDisk(session.repository, files[0]!) });
  }
  const goOn = (message?: string) => ask(session, 'underWay.act', { action: 'continue', message });
  async function kept() {
    const folder = tempFolder();
    for (const { id, kept } of await ask(session, 'journal.list', {}))
      if (kept) await ask(session, 'journal.saveKept', { id, folder });
    return Object.values(filesUnder(folder));
  }
  return { session, state, unanswered, resolve, goOn, kept };
}

test('a whole-file choice first copies the fixes that were made on disk, and nothing that Git wrote', async () => {
  const repo = diverged();
  repo.tries(['rebase', 'main']);
  const { session, state, resolve, kept } = await open(repo);
  await resolve();
  await ask(session, 'underWay.reopen', { key: (await state()).conflicts[0]!.key });
  expect([(await state()).conflicts[0]!.answer, repo.status(), await kept()]).toEqual([null, 'UU f', []]);
  repo.write({ f: lines({ 5: 'by hand' }) });
  await resolve();
  expect([repo.read('f'), await kept()]).toEqual([lines({ 5: 'applied' }), [lines({ 5: 'by hand' })]]);
});

test('Continue carries an edit to another file through the commits that follow', async () => {
  const repo = diverged();
  repo.tries(['rebase', 'main']);
  const { resolve, goOn } = await open(repo);
  await resolve();
  repo.write({ notes: lines({ 20: 'mine' }) });
  expect(await goOn()).toMatchObject({ now: null, needsCare: false });
  expect([repo.read('notes'), repo.status()]).toEqual([lines({ 1: 'two', 20: 'mine' }), ' M notes']);
});

test('an edit that no longer fits is named, and is on the Timeline', async () => {
  const repo = diverged();
  repo.tries(['rebase', 'main']);
  const { resolve, goOn, kept } = await open(repo);
  await resolve();
  repo.write({ notes: lines({ 1: 'mine' }) });
  expect(await goOn()).toMatchObject({ needsCare: true, message: expect.stringContaining('edits to notes clash') });
  expect(await kept()).toEqual([lines({ 1: 'mine' })]);
});

test('a merge inside a rebase stays a merge, with the lines of its message that start with #', async () => {
  const repo = diverged();
  repo.git('checkout', '-qb', 'side', 'main~');
  repo.commit('side', { f: lines({ 5: 'side' }) });
  repo.git('checkout', '-q', 'topic');
  repo.tries(['merge', 'side']);
  repo.commit('Merge\n\n#12 is fixed', { f: lines({ 5: 'both' }) });
  repo.tries(['rebase', '-f', '--rebase-merges', 'main~']);
  const { resolve, goOn } = await open(repo);
  await resolve();
  repo.write({ notes: lines({ 1: 'two', 20: 'mine' }) });
  expect((await goOn()).now).toBeNull();
  expect(repo.git('log', '-1', '--merges', '--format=%B')).toBe('Merge\n\n#12 is fixed');
  expect(repo.status()).toBe(' M notes');
});

test('a merge keeps the lines of its message that start with #, and not Git’s own', async () => {
  const repo = diverged();
  repo.tries(['merge', '-m', 'Merge\n\n#12 is fixed\n\n# Why\nBecause.', 'main']);
  const { resolve, goOn } = await open(repo);
  await resolve();
  await goOn();
  expect(repo.git('log', '-1', '--merges', '--format=%B')).toBe('Merge\n\n#12 is fixed\n\n# Why\nBecause.');
});

test('Continue tells when Git’s autostash does not fit', async () => {
  const repo = diverged();
  repo.git('checkout', '-q', 'main');
  repo.commit('more', { notes: lines({ 20: 'main' }) });
  repo.git('checkout', '-q', 'topic');
  repo.write({ notes: lines({ 1: 'two', 20: 'mine' }) });
  repo.tries(['rebase', '--autostash', 'main']);
  const { resolve, goOn } = await open(repo);
  await resolve();
  expect(await goOn()).toMatchObject({ needsCare: true, message: expect.stringContaining('clash in notes') });
});

test('Continue stops at each reword, also at one that had a conflict', async () => {
  const repo = diverged();
  repo.tries(['rebase', '-i', 'main'], { GIT_SEQUENCE_EDITOR: 'sed -i.old s/^pick/reword/' });
  const { resolve, goOn } = await open(repo);
  await resolve();
  expect((await goOn()).now?.reword).toBe('one\n');
  expect((await goOn('first\n\n#1')).now?.reword).toBe('two\n');
  expect((await goOn('second')).now).toBeNull();
  expect(repo.git('log', '--format=%B%an', 'main..')).toBe('second\nFirst Author\nfirst\n\n#1\nFirst Author');
});

test.each(['continue', 'abort'] as const)('a stopped squash merge shows, and ends with %s', async (action) => {
  const repo = diverged();
  repo.tries(['merge', '--squash', 'main']);
  const { session, state, resolve } = await open(repo);
  expect(await state()).toMatchObject({ operation: 'merge', isSquash: true, current: { subject: 'placed' } });
  await resolve();
  expect((await ask(session, 'underWay.act', { action })).now).toBeNull();
  const last = action === 'abort' ? [] : ['Squashed commit of the following:'];
  expect([repo.subjects(), repo.status()]).toEqual([['base', 'one', 'two', ...last], '']);
});

test('after the name of a file that both sides renamed, its content is a conflict of its own', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.git('branch', 'topic');
  repo.commit('placed', { f: null, a: lines({ 5: 'placed' }) });
  repo.git('checkout', '-q', 'topic');
  repo.commit('applied', { f: null, b: lines({ 5: 'applied' }) });
  repo.tries(['rebase', 'main']);
  const { unanswered, resolve, goOn } = await open(repo);
  await resolve(questionOf(await unanswered()).choices[0]!.answer);
  expect(await unanswered()).toMatchObject({ kind: 'content', path: 'a' });
  await expect(goOn()).rejects.toThrow('still conflicts in a');
  await resolve();
  await goOn();
  expect([filesUnder(repo.path), repo.status()]).toEqual([{ a: lines({ 5: 'applied' }) }, '']);
});
