import { expect, test } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { commandLog } from '../../git/run/command-log';

test('merges in a row give what Git gives, from one process', async () => {
  const repo = TestRepo.init();
  const base = repo.commit('base', { f: lines({}, 40) });
  const [placed, ...others] = [2, 20, 2, 30].map((line, n) => {
    repo.git('checkout', '-q', '--detach', base);
    return repo.commit(`side ${n}`, { f: lines({ [line]: `side ${n}` }, 40) });
  });
  const { previewer, repository } = await openSession(repo);
  const merger = previewer.mergerFor({});
  const states = () => commandLog().flatMap((line) => /git merge-tree.*\((running|exit 0)/.exec(line)?.[1] ?? []);

  for (const applied of others) {
    const { tree, conflicts } = await merger.mergeCommits(placed, applied);
    const input = `${placed} ${applied}\n`;
    const answer = repo.bytes(['merge-tree', '--stdin'], { input }).toString().split('\0');
    expect([conflicts.length ? '0' : '1', tree]).toEqual(answer.slice(0, 2));
  }
  expect(states()).toEqual(['running']);
  await repository.store.close();
  expect(states()).not.toContain('running');

  await expect(merger.mergeCommits(others[0], others[1], AbortSignal.abort())).rejects.toThrow(/abort/i);
  await expect(merger.mergeCommits(placed, '1'.repeat(placed.length))).rejects.toMatchObject({ code: 'git-failed' });
  expect((await merger.mergeCommits(others[0], others[1])).conflicts).toEqual([]);
});
