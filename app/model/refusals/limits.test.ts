import { spawnSync } from 'node:child_process';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { everything, fileWith } from '../../../e2e/repos/command';
import { commitOfTree, importCommits, rawTree } from '../../../e2e/repos/crafted';
import { apply, openSession, planAfter } from '../../../e2e/repos/engine';
import { lines, respinScript, TestRepo } from '../../../e2e/repos/test-repo';
import { packUp } from '../../engine/joins/packs';
import { loadPlan, savePlan } from '../../engine/plans/saved';
import { readUserBytes } from '../../system/text/user-file';
import { asOid } from '../git/oid';
import { setAction } from '../plan/edit';
import { limits } from './limits';

const reportPeak = 'process.on("exit", () => console.error(`peak ${process.resourceUsage().maxRSS}`))';

/** Runs the command line with little memory, and a minute before it counts as hung. */
function capped(repo: TestRepo, ...args: string[]) {
  const node = ['--max-old-space-size=384', '--require', fileWith(reportPeak)];
  const options = { cwd: repo.path, encoding: 'utf8', timeout: 60_000 } as const;
  const { stdout, stderr, status } = spawnSync(process.execPath, [...node, respinScript, ...args, '--json'], options);
  expect(status, stderr.slice(0, 1000)).not.toBeNull();
  return { ...JSON.parse(stdout), peakMegabytes: Number(/peak (\d+)/.exec(stderr)![1]) / 1024 };
}

function lowered(name: keyof typeof limits, value: number): void {
  const usual = limits[name];
  limits[name] = value;
  onTestFinished(() => void (limits[name] = usual));
}

function started(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  return repo;
}

test('a 200 MB binary is carried along without being read', () => {
  const repo = started();
  repo.git('config', 'core.compression', '1');
  repo.commit('dropped', { 'main.c': lines({ 1: 'dropped' }) });
  repo.write({ 'image.bin': '' });
  truncateSync(join(repo.path, 'image.bin'), 200 << 20);
  repo.commit('add the image', { 'main.c': lines({ 1: 'dropped', 20: 'kept' }), 'main.o': 'x', 'dos.c': 'a\r\n' });
  const image = repo.id('HEAD:image.bin');
  for (const args of [
    ['rebase', '--onto', 'HEAD~2', 'HEAD~'],
    ['cleanup', '--auto', '--eol', '--yes'],
  ]) {
    const { status, peakMegabytes } = capped(repo, ...args);
    expect([status, repo.id('HEAD:image.bin')]).toEqual(['applied', image]);
    expect(peakMegabytes, args[0]).toBeLessThan(200);
  }
});

test.each([
  [
    'a thousand million files in nine small trees',
    /than 500,000 paths/,
    (repo) => {
      let entry = ['100644', repo.id('HEAD:main.c')];
      for (let depth = 0; depth < 9; depth++)
        entry = [
          '40000',
          rawTree(
            repo,
            [...'0123456789'].map((name) => [entry[0], name, entry[1]]),
          ),
        ];
      repo.git('branch', 'huge', commitOfTree(repo, entry[1], 'HEAD'));
    },
  ],
  [
    'folders nested a thousand deep',
    /nested more than/,
    (repo) => {
      repo.git('branch', 'huge');
      importCommits(repo, 'huge', [{ [`${'d/'.repeat(1000)}f`]: 'x' }]);
    },
  ],
])('a commit with %s is refused', (_, message, make) => {
  const repo = started();
  make(repo);
  repo.commit('own', { 'own.c': 'own\n' });
  const before = everything(repo);
  for (const args of [['rebase', 'huge'], ['cleanup'], ['cleanup', '--remove', '0', '--eol', '--yes']]) {
    expect(capped(repo, ...args).error, args.join(' ')).toMatchObject({
      code: 'too-large',
      message: expect.stringMatching(message),
    });
  }
  expect(everything(repo)).toEqual(before);
});

test('a plan with too many commits is refused', async () => {
  const repo = started();
  const plan = await planAfter(await openSession(repo), repo, null);
  const steps = Array.from({ length: limits.steps + 1 }, (_, n) => ({
    id: `${n}`,
    action: 'drop',
    source: null,
    parents: [],
  }));
  expect(capped(repo, 'apply', fileWith(JSON.stringify({ ...plan, steps }))).error.code).toBe('too-large');
});

test('an object past the limit is refused, and the next one is read as usual', async () => {
  const repo = started();
  repo.commit('large', { 'large.bin': Buffer.alloc(3 << 20) });
  const { store } = (await openSession(repo)).repository;
  lowered('fileBytes', 1 << 20);
  const [large, small] = await Promise.allSettled(
    ['large.bin', 'main.c'].map((path) => store.blob(asOid(repo.id(`HEAD:${path}`)))),
  );
  expect(large).toMatchObject({ reason: { code: 'too-large' } });
  expect(small).toMatchObject({ value: Buffer.from(lines()) });

  lowered('givenFileBytes', 1 << 20);
  await expect(readUserBytes(join(repo.path, 'large.bin'), 'plan')).rejects.toMatchObject({ code: 'too-large' });
});

test("Git's output is complete or an error, never cut short", async () => {
  const repo = started();
  const tip = repo.id('HEAD');
  const names = Array.from({ length: 5000 }, (_, n) => `refs/tags/${'v'.repeat(200)}${10_000 + n}`);
  writeFileSync(join(repo.path, '.git', 'packed-refs'), names.map((name) => `${tip} ${name}\n`).join(''));
  const session = await openSession(repo);
  expect([...(await session.snapshot()).refs.all.keys()].slice(1)).toEqual(names);
  lowered('gitOutputBytes', 1 << 20);
  await expect(session.snapshot(true)).rejects.toMatchObject({ code: 'too-large' });
});

test('a plan that could not be opened again is not saved', async () => {
  const repo = started();
  const session = await openSession(repo);
  const { store } = session.repository;
  const content = store.write('blob', Buffer.alloc(900_000));
  const plan = {
    ...(await planAfter(session, repo, null)),
    rules: [{ kind: 'inject', path: 'a.bin', content, where: 'always' }],
  };
  const file = fileWith('as it was');
  lowered('givenFileBytes', 1 << 20);
  await expect(savePlan(store, plan, file)).rejects.toThrow(/would have 2 MB .* only up to 1 MB/);
  expect(readFileSync(file, 'utf8')).toBe('as it was');
  limits.givenFileBytes = 1_210_000;
  await savePlan(store, plan, file);
  expect((await loadPlan(store, file)).rules).toEqual(plan.rules);
});

test('an edit that is too large to carry along, and a copy that is too large to import, are named with the limit', async () => {
  const repo = started();
  repo.commit('change', { 'main.c': lines({ 1: 'changed' }) });
  repo.write({ 'main.c': lines({ 1: 'changed', 20: 'uncommitted' }) });
  const session = await openSession(repo);
  const plan = await planAfter(session, repo, 'HEAD^');
  lowered('carriedBytes', 100);
  await expect(apply(session, setAction(plan, [plan.steps[0].id], 'drop'))).rejects.toThrow(
    /up to 1 MB, and main.c is larger/,
  );
  lowered('gitOutputBytes', 100);
  await expect(packUp(session.repository.store, session.repository.git, 'version-7', [plan.scope.tip])).rejects.toThrow(
    /version-7 packs to more than 1 MB/,
  );
});
