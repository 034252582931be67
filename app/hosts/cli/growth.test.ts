// Work must grow with the job, not with the product of two sizes. These count it, and never time it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { run } from '../../../e2e/repos/command';
import { importCommits } from '../../../e2e/repos/crafted';
import { openSession, planAfter } from '../../../e2e/repos/engine';
import { cloneOf } from '../../../e2e/repos/team';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { absorb } from './absorb';

const range = (length: number): number[] => Array.from({ length }, (_, n) => n);
const files = (count: number, text: string) =>
  Object.fromEntries(range(count).map((n) => [`d${n}/f.c`, `${n} ${text}\n`]));

function history(commits: Record<string, string>[]): TestRepo {
  const repo = TestRepo.init();
  importCommits(repo, 'main', commits);
  repo.git('reset', '-q', '--hard');
  return repo;
}

async function foldersRead(repo: TestRepo, work): Promise<number> {
  const session = await openSession(repo);
  const reads = vi.spyOn(session.repository.store, 'tree');
  await work(session);
  return reads.mock.calls.length;
}

test('the checks do not list every file for each commit that adds one', async () => {
  const cost = (commits: number): Promise<number> => {
    const repo = history([files(200, 'first'), ...range(commits).map((n) => ({ [`new${n}.c`]: `${n}\n` }))]);
    return foldersRead(repo, async (session) =>
      ask(session, 'review.check', { plan: await planAfter(session, repo, `main~${commits}`) }),
    );
  };
  expect((await cost(30)) - (await cost(10))).toBeLessThan(20 * 50);
});

test('absorb does not look for every file in every commit', async () => {
  const cost = (commits: number): Promise<number> => {
    const repo = history([files(100, 'first'), ...range(commits).map((n) => ({ log: `${n}\n` })), files(100, 'last')]);
    repo.write(files(100, 'fixed'));
    return foldersRead(repo, (session) => absorb(session, `main~${commits + 1}`, { dryRun: true }));
  };
  expect((await cost(30)) - (await cost(10))).toBeLessThan(20 * 50);
});

test('a partial clone fetches the files that a clean-up needs together, and not into the repository', () => {
  const source = history(range(40).map((n) => ({ 'a.c': `${n}\r\n` })));
  source.git('config', 'uploadpack.allowFilter', 'true');
  for (const args of [['--auto'], ['--eol']]) {
    const clone = cloneOf(pathToFileURL(source.path).href, 'Ann', '--filter=blob:none');
    const [trace, packs] = [join(tempFolder(), 'trace'), clone.git('count-objects', '-v')];
    expect(clone.respin(['cleanup', ...args, '--dry-run'], { GIT_TRACE: trace }).code).toBe(0);
    expect(readFileSync(trace, 'utf8').match(/built-in: git fetch/g)?.length).toBeLessThan(4);
    expect(clone.git('count-objects', '-v')).toBe(packs);
    expect(run(clone, 'cleanup', ...args, '--yes').status).toBe('applied');
  }
});

test('a command reads the details of no journal entry but its own', () => {
  const repo = history(range(4).map((n) => ({ [`${n}.c`]: `${n}\n` })));
  for (const path of ['1.c', '2.c']) expect(run(repo, 'cleanup', '--remove', path, '--yes').status).toBe('applied');
  repo.write({ '.git/respin/journal/1.details.json': 'not to be read' });
  expect([run(repo, 'log').code, run(repo, 'undo').code, run(repo, 'redo').code]).toEqual([0, 0, 0]);
});

test('Publish starts no process for each branch and tag', () => {
  const processes = (refs: number): number => {
    const source = history(range(12).map((n) => ({ 'a.c': `${n}\n`, 'a.o': `${n}` })));
    const clone = cloneOf(cloneOf(source.path, 'Server', '--bare').path, 'Ann');
    for (const n of range(refs)) clone.git(n % 2 ? 'branch' : 'tag', `r${n}`, `main~${n}`);
    clone.git('push', '-q', '--tags', 'origin', 'refs/heads/*');
    expect(run(clone, 'cleanup', '--remove', '*.o', '--yes').status).toBe('applied');
    const trace = join(tempFolder(), 'trace');
    expect(clone.respin(['publish', '--dry-run'], { GIT_TRACE: trace }).stdout).toContain(`r${refs - 1}:`);
    return readFileSync(trace, 'utf8').match(/built-in: git/g)!.length;
  };
  expect(processes(10)).toBe(processes(2));
});
