import { expect, test } from 'vitest';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';

function diverged(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { f: lines() });
  repo.git('branch', 'topic');
  repo.commit('placed', { f: lines({ 5: 'placed', 15: 'placed' }) });
  repo.git('checkout', '-q', 'topic');
  repo.commit('one', { f: lines({ 5: 'one' }) });
  repo.commit('two', { f: lines({ 5: 'one', 15: 'two' }) });
  return repo;
}

function run(repo: TestRepo, ...args: string[]) {
  const { code, stdout } = repo.respin(['rebase', '--json', ...args]);
  return { code, ...JSON.parse(stdout) };
}

test('--continue, --skip and --abort act on a rebase that Git started', () => {
  const repo = diverged();
  const [one, two] = [repo.id('HEAD~'), repo.id('HEAD')];
  expect(run(repo, '--abort')).toMatchObject({ code: 2, error: { code: 'nothing-under-way' } });
  repo.tries(['rebase', 'main']);
  expect(run(repo, '--continue')).toMatchObject({ code: 1, conflicts: [{ commit: one, path: 'f' }] });
  expect(run(repo, '--skip')).toMatchObject({ code: 1, conflicts: [{ commit: two, path: 'f' }] });
  expect(run(repo, '--abort', '--dry-run')).toMatchObject({ code: 0, status: 'ready' });
  expect(run(repo, '--abort')).toMatchObject({ code: 0, status: 'applied', underWay: false });
  expect([repo.id('HEAD'), repo.status()]).toEqual([two, '']);
});

test('-X settles conflicts, and -s ours needs a yes', () => {
  const repo = diverged();
  expect(run(repo, '-s', 'ours', 'main')).toMatchObject({
    code: 2,
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'discards-changes' })]),
  });
  expect(run(repo, '-s', 'ours', '-s', 'recursive', '-Xtheirs', '--yes', 'main')).toMatchObject({ code: 0 });
  expect(repo.read('f')).toBe(lines({ 5: 'one', 15: 'two' }));
});
