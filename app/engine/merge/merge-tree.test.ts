import { expect, test } from 'vitest';
import { openSession } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { commandLog } from '../../git/run/command-log';

test('merges give what Git gives, leave no process running, and go on after a failure', async () => {
  const repo = TestRepo.init();
  const base = repo.commit('base', { f: lines({}, 40) });
  const [placed, ...others] = [2, 20, 2, 30].map((line, n) => {
    repo.git('checkout', '-q', '--detach', base);
    return repo.commit(`side ${n}`, { f: lines({ [line]: `side ${n}` }, 40) });
  });
  const { previewer } = await openSession(repo);
  const merger = previewer.mergerFor({});
  const states = () => commandLog().flatMap((line) => /git merge-tree.*\((running|exit 0)/.exec(line)?.[1] ?? []);

  for (const applied of others) {
    const { tree, conflicts } = await merger.mergeCommits(placed, applied);
    const input = `${placed} ${applied}\n`;
    const answer = repo.bytes(['merge-tree', '--stdin'], { input }).toString().split('\0');
    expect([conflicts.length ? '0' : '1', tree]).toEqual(answer.slice(0, 2));
  }
  expect(states()).toEqual(['exit 0', 'exit 0', 'exit 0']);

  await expect(merger.mergeCommits(others[0], others[1], AbortSignal.abort())).rejects.toThrow(/abort/i);
  await expect(merger.mergeCommits(placed, '1'.repeat(placed.length))).rejects.toMatchObject({ code: 'git-failed' });
  expect((await merger.mergeCommits(others[0], others[1])).conflicts).toEqual([]);
});
