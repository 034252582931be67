import { expect, test } from 'vitest';
import { leftovers } from '../../../e2e/faults/crash';
import { addHook } from '../../../e2e/repos/hook';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { Git } from '../run/git';
import { removeFetchLocks } from './fetch-locks';

test.skipIf(process.platform === 'win32')(
  'a fetch that is ended as on Windows leaves no lock, and an older lock stays',
  async () => {
    const [server, repo] = [TestRepo.init(), TestRepo.init()];
    repo.write({ '.git/refs/tags/other.lock': '' });
    server.commit('first');
    const started = Date.now();
    addHook(repo, 'reference-transaction', '[ "$1" != prepared ] || kill -9 $PPID');
    expect(repo.tries(['fetch', server.path, 'main:refs/remotes/origin/main'])).toBe(false);
    expect(leftovers(repo)).toContain('refs/remotes/origin/main.lock');
    await removeFetchLocks(await Git.at(repo.path), started);
    expect(leftovers(repo)).toEqual(['refs/tags/other.lock']);
  },
);
