import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ask } from '../../../../e2e/repos/ask';
import { rebase, run } from '../../../../e2e/repos/command';
import { openSession, planAfter, preview } from '../../../../e2e/repos/engine';
import { mplab, mplabPath, type Settings } from '../../../../e2e/repos/project-files';
import { seeded } from '../../../../e2e/repos/seeded';
import { TestRepo } from '../../../../e2e/repos/test-repo';
import { entryAt } from '../../../git/objects/tree-walk';
import { moveSteps } from '../../../model/plan/move';
import { readToolFiles } from '../../git-tools/merge-tool';

const text = (changed: Partial<Settings>): string => mplab(changed)[mplabPath];

function diverged(onMain: Partial<Settings>, ...onTopic: Partial<Settings>[]): TestRepo {
  const repo = TestRepo.init();
  repo.commit('Start', mplab());
  repo.git('branch', 'topic');
  repo.commit('On main', mplab(onMain));
  repo.git('checkout', '-q', 'topic');
  onTopic.forEach((changed, n) => repo.commit(`Topic ${n}`, mplab(changed)));
  return repo;
}

const adding = (...files: string[]) => ({ files: ['main.c', ...files] });

test('a rebase stops where Git stops, and with --settle goes through every commit', () => {
  const repo = diverged({ ...adding('a.c'), macros: ['A'] }, adding('b.c'), {
    ...adding('b.c'),
    macros: ['NDEBUG', 'B'],
  });
  expect(run(repo, 'rebase', 'main').conflicts).toMatchObject([{ path: mplabPath }]);
  expect(run(repo, 'rebase', 'main', '--settle')).toMatchObject({
    code: 0,
    warnings: [{ code: 'settled' }, { code: 'other-author' }],
  });
  expect(repo.read(mplabPath)).toBe(text({ ...adding('a.c', 'b.c'), macros: ['A', 'B'] }));
});

test('--settle leaves two values for one setting to the user', () => {
  expect(run(diverged({ level: '1' }, { level: 's' }), 'rebase', 'main', '--settle').status).toBe('conflicts');
});

test('a swap ends with the original’s file, though the later commit undid part of the earlier', () => {
  const repo = TestRepo.init();
  const start = repo.commit('Start', mplab());
  const first = repo.commit('Trace', mplab({ macros: ['NDEBUG', 'TRACE'], includes: ['inc', 'lib'] }));
  const second = repo.commit('No trace', mplab({ includes: ['inc', 'lib'], level: '1' }));
  const last = repo.read(mplabPath);
  expect(rebase(repo, [`pick ${second}`, `pick ${first}`], start, '--settle').code).toBe(0);
  expect(repo.subjects()).toEqual(['Start', 'No trace', 'Trace']);
  expect(repo.git('show', `HEAD~:${mplabPath}`)).toBe(text({ level: '1' }).trimEnd());
  expect(repo.read(mplabPath)).toBe(last);
});

test('a swap on a new base ends as the same commits do there in their own order', () => {
  const lib = { includes: ['inc', 'lib'] };
  const repo = diverged(adding('a.c'), { ...lib, macros: ['NDEBUG', 'TRACE'] }, { ...lib, level: '1' });
  expect(rebase(repo, [`pick ${repo.id('HEAD')}`, `pick ${repo.id('HEAD~')}`], 'main', '--settle').code).toBe(0);
  expect(repo.read(mplabPath)).toBe(text({ ...adding('a.c'), ...lib, level: '1' }));
});

test('in any order of commits, once settings have answered a conflict, the last file is the original’s', async () => {
  const drawn = fc.record({ macros: fc.subarray(['A', 'B', 'C']), includes: fc.subarray(['inc', 'lib']) });
  const moves = fc.array(fc.tuple(fc.nat(3), fc.nat(4)), { minLength: 1, maxLength: 3 });
  let settled = 0;
  const property = fc.asyncProperty(fc.array(drawn, { minLength: 4, maxLength: 4 }), moves, async (versions, drags) => {
    const repo = TestRepo.init();
    const start = repo.commit('Start', mplab());
    versions.forEach((changed, n) => repo.commit(`Change ${n}`, { ...mplab(changed), [`file${n}`]: '' }));
    const session = await openSession(repo);
    const plan = drags.reduce(
      (so, [n, gap]) => moveSteps(so, [so.steps[n].id], gap),
      await planAfter(session, repo, start),
    );
    const resolutions = await ask(session, 'project.settleAll', { plan });
    const { status, tip } = await preview(session, { ...plan, resolutions });
    if (!resolutions.length) return;
    settled++;
    const { store } = session.repository;
    expect([status, (await entryAt(store, await store.treeOf(tip), mplabPath))?.oid]).toEqual([
      'ready',
      repo.id(`HEAD:${mplabPath}`),
    ]);
  });
  await fc.assert(property, seeded(15));
  expect(settled).toBeGreaterThan(4);
});

test('a swap ends with the original’s file also where only its last conflict is settled by settings', async () => {
  const repo = TestRepo.init();
  const start = repo.commit('Start', mplab());
  repo.commit('Trace', mplab({ macros: ['NDEBUG', 'TRACE'], includes: ['inc', 'lib'] }));
  repo.commit('No trace', mplab({ includes: ['inc', 'lib'], level: '1' }));
  const session = await openSession(repo);
  const untouched = await planAfter(session, repo, start);
  const plan = moveSteps(untouched, [untouched.steps[1].id], 0);
  const [{ key, answer }] = await ask(session, 'project.settleAll', { plan });
  const byHand = { ...plan, resolutions: [{ key, answer }] };
  const resolutions = [...byHand.resolutions, ...(await ask(session, 'project.settleAll', { plan: byHand }))];
  expect(await preview(session, { ...plan, resolutions })).toMatchObject({ status: 'ready', finalChanges: [] });
});

test('the merge tool knows an MPLAB X project by its folder', async () => {
  const repo = diverged({}, {});
  const file = join(repo.path, mplabPath);
  const tool = { kind: 'mergetool', base: file, placed: file, applied: file, merged: file } as const;
  expect((await readToolFiles((await openSession(repo)).repository.store, tool)).conflict.path).toBe(mplabPath);
});

async function withDriver(repo: TestRepo): Promise<TestRepo> {
  await ask(await openSession(repo), 'project.setDriver', { wanted: true });
  return repo;
}

test('with the driver, plain Git merges by settings; a preview still asks; and removing it leaves no trace', async () => {
  const repo = diverged(adding('a.c'), adding('b.c'));
  repo.write({ '.git/info/attributes': '*.cal -text' });
  const settings = repo.git('config', '--local', '--list');
  await withDriver(repo);
  expect(run(repo, 'rebase', 'main').status).toBe('conflicts');
  repo.git('merge', 'main');
  expect(repo.read(mplabPath)).toBe(text(adding('b.c', 'a.c')));
  await ask(await openSession(repo), 'project.setDriver', { wanted: false });
  expect([repo.git('config', '--local', '--list'), repo.read('.git/info/attributes')]).toEqual([
    settings,
    '*.cal -text',
  ]);
});

test('the driver leaves markers around the open question alone', async () => {
  const repo = await withDriver(diverged({ ...adding('a.c'), level: '1' }, { ...adding('b.c'), level: 's' }));
  expect(repo.tries(['merge', 'main'])).toBe(false);
  const line = (level: string) => `        <property key="optimization-level" value="${level}"/>\n`;
  expect(repo.read(mplabPath)).toBe(
    text(adding('b.c', 'a.c')).replace(line('0'), `<<<<<<< ours\n${line('s')}=======\n${line('1')}>>>>>>> theirs\n`),
  );
});

test('the driver merges what it cannot read by lines, and touches nothing if a file is missing', () => {
  const repo = TestRepo.init();
  repo.write({ base: 'a\nb\nc\n', current: 'A\nb\nc\n', other: 'a\nb\nC\n' });
  expect(repo.respin(['merge-driver', 'none', 'current', 'other', 'p.ewp']).code).toBe(2);
  expect(repo.respin(['merge-driver', 'base', 'current', 'other', 'p.ewp'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('not well-formed'),
  });
  expect(repo.read('current')).toBe('A\nb\nC\n');
});
