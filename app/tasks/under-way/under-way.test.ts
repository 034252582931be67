import { existsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { addHook } from '../../../e2e/repos/hook';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { Merger } from '../../engine/merge/merger';
import { Repository } from '../../git/repository/repository';
import { questionOf } from '../../model/conflict/choices';
import { act } from './act';
import { readFromDisk, resolveInIndex } from './resolve';
import { readUnderWay } from './state';

const opened: Repository[] = [];
afterEach(() => Promise.all(opened.splice(0).map((repository) => repository.close())));

async function open(repo: TestRepo) {
  const repository = await Repository.open(repo.path, true);
  opened.push(repository);
  const merger = new Merger(repository, {});
  const state = async () => (await readUnderWay(merger))!;
  const take = async (side: 'placed' | 'applied') => {
    for (const conflict of (await state()).conflicts)
      await resolveInIndex(repository, conflict, { kind: 'side', side });
  };
  return { repository, merger, state, take };
}

/** The second of `topic`'s three commits conflicts with `main`. */
function diverged(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines(), notes: 'notes\n' });
  repo.git('branch', 'topic');
  repo.commit('placed', { f: lines({ 5: 'placed' }) });
  repo.git('checkout', '-q', 'topic');
  repo.commit('one', { one: '1\n' });
  repo.commit('two\n\n#12 is fixed', { f: lines({ 5: 'applied' }) });
  repo.commit('three', { three: '3\n' });
  return repo;
}

function stopped(...args: string[]): TestRepo {
  const repo = diverged();
  if (args[0] === 'cherry-pick') repo.git('checkout', '-q', 'main');
  expect(repo.tries(args)).toBe(false);
  return repo;
}

test.each([['--merge'], ['--apply']])(
  'a rebase %s says where it stands, and can be resolved and finished',
  async (backend) => {
    const repo = stopped('rebase', backend, 'main');
    const { merger, state, take } = await open(repo);
    expect(await state()).toMatchObject({
      operation: 'rebase',
      branch: 'refs/heads/topic',
      step: { number: 2, of: 3 },
      current: { subject: 'two' },
      conflicts: [{ path: 'f', kind: 'content', answer: null }],
      left: ['three'],
    });
    await expect(act(merger, 'continue')).rejects.toThrow('still conflicts in f');
    await take('placed');
    expect((await state()).conflicts).toMatchObject([{ path: 'f', answer: { kind: 'files' } }]);
    await take('applied');
    expect((await act(merger, 'continue')).now).toBeNull();
    expect(repo.subjects()).toEqual(['base', 'placed', 'one', 'two', 'three']);
    expect([repo.read('f'), repo.status()]).toEqual([lines({ 5: 'applied' }), '']);
    expect(repo.git('log', '-1', '--format=%an %b', 'HEAD~')).toBe('First Author #12 is fixed');
  },
);

test.each([
  ['merge', ['merge', 'main']],
  ['cherry-pick', ['cherry-pick', 'main..topic']],
  ['revert', ['revert', 'main']],
])('a %s can be resolved and finished', async (operation, args) => {
  const repo = stopped(...args);
  const { merger, state, take } = await open(repo);
  expect((await state()).operation).toBe(operation);
  await take('applied');
  const answer = repo.read('f');
  expect((await act(merger, 'continue')).now).toBeNull();
  expect([`${repo.git('show', 'HEAD:f')}\n`, repo.status()]).toEqual([answer, '']);
});

test('git am and bisect are named, and can be left', async () => {
  const repo = diverged();
  const patch = repo.bytes(['format-patch', '--stdout', '-1', 'main']);
  expect(() => repo.bytes(['am'], { input: patch })).toThrow();
  const { merger, state } = await open(repo);
  expect((await state()).operation).toBe('am');
  expect((await act(merger, 'abort')).now).toBeNull();
  repo.git('bisect', 'start', 'topic', 'topic~3');
  expect((await state()).operation).toBe('bisect');
  expect((await act(merger, 'abort')).now).toBeNull();
  expect(repo.git('branch', '--show-current')).toBe('topic');
});

test('abort saves an unrelated edit, what was staged, and an ignored file in its way, and says where', async () => {
  const repo = stopped('rebase', 'main');
  repo.write({ notes: 'staged\n' });
  // An edit of the same length within the same second is told only by the index's own time.
  const backdate = (name: string) => utimesSync(join(repo.path, name), 1e9, 1e9);
  repo.git('config', 'core.trustCtime', 'false');
  backdate('notes');
  repo.git('add', 'notes');
  repo.write({ notes: 'edited\n', three: 'ignored\n', '.git/info/exclude': 'three\n' });
  ['notes', '.git/index'].forEach(backdate);
  const { message, saved } = await act((await open(repo)).merger, 'abort');
  expect(message).toContain('saved on the branch saved-from-rebase');
  expect([':notes', '~:notes', ':three'].map((name) => repo.git('show', saved + name))).toEqual([
    'edited',
    'staged',
    'ignored',
  ]);
  expect([repo.git('branch', '--show-current'), repo.status()]).toEqual(['topic', '']);
});

test('abort and skip make no branch when there is nothing of the user’s to lose', async () => {
  expect((await act((await open(stopped('rebase', 'main'))).merger, 'abort')).saved).toBeNull();
  const repo = stopped('rebase', 'main');
  expect(await act((await open(repo)).merger, 'skip')).toMatchObject({ saved: null, now: null });
  expect(repo.subjects()).toEqual(['base', 'placed', 'one', 'three']);
});

test('an abandoned rebase is cleared without losing the work done since', async () => {
  const repo = stopped('rebase', 'main');
  repo.git('checkout', '-q', '-f', 'topic');
  const since = repo.commit('weeks later', { later: 'later\n' });
  repo.write({ notes: 'edited\n' });
  const { merger } = await open(repo);
  await expect(act(merger, 'continue')).rejects.toThrow('Other work was done');
  expect((await act(merger, 'abort')).now).toBeNull();
  expect([repo.id('topic'), repo.status()]).toEqual([since, ' M notes']);
});

test.each(['clear', 'abort'] as const)('commits made on no branch since it stopped survive %s', async (action) => {
  const repo = stopped('rebase', 'main');
  const since = repo.commit('weeks later', { f: 'later\n' });
  const { saved } = await act((await open(repo)).merger, action);
  expect(repo.id(saved!)).toBe(since);
});

test('a file that is checked out with CRLF is read as stored, and written back with CRLF', async () => {
  const repo = diverged();
  repo.git('config', 'core.autocrlf', 'true');
  repo.tries(['rebase', 'main']);
  const { repository, state, take } = await open(repo);
  const disk = await readFromDisk(repository, (await state()).conflicts[0]!.files[0]!);
  expect([repo.read('f').includes('\r\n'), (await repository.store.blob(disk!)).includes('\r')]).toEqual([true, false]);
  await take('applied');
  expect(repo.read('f')).toBe(lines({ 5: 'applied' }).replaceAll('\n', '\r\n'));
});

test('a deleted file leaves nothing, and a file never replaces a folder with untracked work', async () => {
  const repo = TestRepo.init();
  repo.commit('base', { gone: lines() });
  repo.git('branch', 'topic');
  repo.commit('placed', { gone: null, 'x/in': 'in\n' });
  repo.git('checkout', '-q', 'topic');
  repo.commit('applied', { gone: 'changed\n', x: 'file\n' });
  repo.tries(['rebase', 'main']);
  repo.write({ 'x/mine': 'mine\n' });
  const { repository, state } = await open(repo);
  const choose = async (path: string, title: string) => {
    const conflict = (await state()).conflicts.find((listed) => listed.path === path)!;
    await resolveInIndex(
      repository,
      conflict,
      questionOf(conflict).choices.find((choice) => choice.title === title)!.answer,
    );
  };
  await choose('gone', 'Delete the file');
  expect(existsSync(join(repo.path, 'gone'))).toBe(false);
  await expect(choose('x', 'Keep the file')).rejects.toThrow('overwrite x/mine');
  repo.write({ 'x/mine': null });
  await choose('x', 'Keep the file');
  expect([repo.read('x'), repo.status()]).toEqual(['file\n', 'A  x\nD  x/in']);
});

test.each(['continue', 'skip'] as const)('%s does not let a later commit overwrite an ignored file', async (action) => {
  const repo = stopped('rebase', '--merge', 'main');
  const { merger, take } = await open(repo);
  await take('applied');
  repo.write({ '.git/info/exclude': 'three\n', three: 'in no commit\n' });
  await expect(act(merger, action)).rejects.toMatchObject({ code: 'local-work' });
  expect(repo.read('three')).toBe('in no commit\n');
});

test('with another comment character, lines that start with it survive a conflict', async () => {
  const repo = diverged();
  repo.git('reset', '-q', '--hard', 'HEAD~');
  repo.git('commit', '-q', '--amend', '-m', 'two\n\n; as in the listing');
  repo.git('config', 'core.commentChar', ';');
  repo.tries(['rebase', 'main']);
  const { merger, take } = await open(repo);
  await take('applied');
  await act(merger, 'continue');
  expect(repo.git('log', '-1', '--format=%b')).toBe('; as in the listing');
});

test('what a hook says with CRLF reaches the user', async () => {
  const repo = stopped('merge', 'main');
  addHook(repo, 'pre-commit', String.raw`printf 'Tabs are not allowed\r\n'; exit 1`);
  const { merger, take } = await open(repo);
  await take('applied');
  await expect(act(merger, 'continue')).rejects.toThrow('Tabs are not allowed');
});
