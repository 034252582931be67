import { appendFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { everything, filesUnder, run } from '../../../e2e/repos/command';
import { commitOfTree, rawTree } from '../../../e2e/repos/crafted';
import { stepFor } from '../../../e2e/repos/engine';
import { addHook } from '../../../e2e/repos/hook';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { openWindow } from '../../../e2e/repos/window';
import { routes } from '../../api/routes/all';
import { setAction } from '../../model/plan/edit';

const branch = 'refs/heads/main';

function edited(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines(), '.gitattributes': '*.c filter=own diff=own merge=own\n' });
  repo.commit('first', { 'main.c': lines({ 1: 'first' }) });
  repo.commit('second', { 'main.c': lines({ 1: 'first', 20: 'second' }) });
  return repo;
}

/** All that the screens ask for before anything is applied. */
async function lookAround(repo: TestRepo, call) {
  const [tip, old] = [repo.id('HEAD'), repo.id('HEAD~2')];
  const untouched = (await call('plan.open', { branch })).plan;
  const plan = setAction(untouched, [stepFor(repo, 'HEAD~')], 'drop');
  const graph = { tips: [tip], trunk: tip };
  const preview = await call('plan.preview', { plan });
  await call('plan.preview', { plan: { ...plan, mergeOptions: { flags: ['patience'] } } });
  await call('history.rows', { ...graph, rows: [0, 1, 2] });
  await call('history.search', { ...graph, text: 'main.c' });
  await call('history.files', { to: tip });
  await call('changes.dependencies', { tip, start: null });
  const work = await call('changes.uncommitted', { branch, absorbed: [], planned: tip });
  await call('changes.absorb', { plan: untouched, work, skip: [] });
  await call('cleanup.diagnose', { stay: [] });
  await call('cleanup.endings', { stay: [] });
  await call('review.compare', { plan: untouched, against: old });
  await call('review.patchDifference', { from: repo.id('HEAD~'), to: tip });
  await call('review.check', { plan: untouched });
  await call('review.exportPatches', { plan: untouched, folder: tempFolder() });
  await call('merge.facts', { branch, oid: old });
  await call('space.measure', {});
  return { plan, preview };
}

describe.skipIf(process.platform === 'win32')('a repository that is not trusted yet', () => {
  test('runs none of its programs, nor those of a submodule, until it is', async () => {
    const repo = edited();
    const ran = tempFolder();
    const vendor = new TestRepo(join(repo.path, 'vendor'));
    mkdirSync(vendor.path);
    vendor.git('init', '-q');
    vendor.commit('vendor', { 'lib.c': 'lib\n', '.gitattributes': '* filter=inner\n' });
    repo.git('add', 'vendor');
    repo.git('commit', '-q', '--amend', '--no-edit');
    vendor.write({ 'lib.c': 'LIB\n' });
    vendor.git('config', 'filter.inner.clean', `touch ${ran}/submodule; cat`);
    repo.write({ 'main.c': lines({ 1: 'first', 20: 'uncommitted' }) });
    const programs = {
      'filter.own.clean': 'cat',
      'filter.own.smudge': 'cat',
      'merge.own.driver': 'git merge-file %A %O %B',
      'diff.own.textconv': 'cat',
      'diff.own.command': 'true',
      'diff.external': 'true',
      'core.fsmonitor': 'false',
    };
    for (const [key, rest] of Object.entries(programs)) repo.git('config', key, `touch ${ran}/${key}; ${rest}`);
    repo.git('config', 'filter.own.required', 'true');
    for (const hook of ['post-index-change', 'reference-transaction', 'post-checkout', 'pre-rebase'])
      addHook(repo, hook, `touch ${ran}/${hook}`);

    const { call } = openWindow();
    const { state } = await call('repository.open', { path: repo.path });
    expect(state.untrustedPrograms.join('\n')).toMatch(/hook pre-rebase[^]*merge.own.driver/);
    const { plan, preview } = await lookAround(repo, call);
    await expect(call('apply.run', { plan, moves: preview.moves })).rejects.toMatchObject({ code: 'untrusted' });
    expect(readdirSync(ran)).toEqual([]);

    await call('repository.trust', {});
    await call('repository.open', { path: repo.path });
    await call('apply.run', { plan, moves: (await call('plan.preview', { plan })).moves });
    expect(readdirSync(ran)).toEqual(expect.arrayContaining(['merge.own.driver', 'filter.own.clean', 'pre-rebase']));
  });

  test('fetches nothing, though it is a partial clone', async () => {
    const origin = edited();
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const repo = new TestRepo(tempFolder());
    origin.git('clone', '-q', '--filter=blob:none', `file://${origin.path}`, repo.path);
    const ran = join(tempFolder(), 'ran');
    repo.git('config', 'remote.origin.uploadpack', `touch ${ran}; git upload-pack`);
    const { call } = openWindow();
    await call('repository.open', { path: repo.path });
    const plan = setAction((await call('plan.open', { branch })).plan, [stepFor(repo, 'HEAD~')], 'drop');
    await expect(call('plan.preview', { plan })).rejects.toMatchObject({ code: 'not-fetched' });
    expect(existsSync(ran)).toBe(false);
  });

  test('cannot hide a program under a name that is not text', async () => {
    const repo = edited();
    appendFileSync(join(repo.path, '.git', 'config'), '[filter "\xff"]\n\tclean = cat\n', 'latin1');
    await expect(openWindow().call('repository.open', { path: repo.path })).rejects.toMatchObject({
      code: 'untrusted',
    });
  });
});

test('an ordinary repository is not asked about, and one that claims another folder as its own is refused', async () => {
  const repo = edited();
  const { call } = openWindow();
  const programs = async () => (await call('repository.open', { path: repo.path })).state.untrustedPrograms;
  expect(await programs()).toEqual([]);
  repo.git('config', 'core.worktree', tempFolder());
  await expect(programs()).rejects.toMatchObject({ code: 'foreign-work-tree' });
});

test.each([
  ['another folder', { workTree: '../..' }, []],
  ['a program', {}, [{ kind: 'config', key: 'core.fsmonitor', from: null, to: 'true' }]],
])('a record of an unfinished operation that came with the folder cannot name %s', async (_, fields, effects) => {
  const repo = edited();
  const operation = {
    version: 1,
    id: 1,
    title: 'x',
    time: '',
    state: 'applied',
    turn: 1,
    released: false,
    effects: [],
  };
  const moved = { kind: 'ref', name: branch, from: repo.id('HEAD~'), to: repo.id('HEAD') };
  const intent = {
    version: 1,
    verb: 'apply',
    started: 0,
    workTree: '',
    operation,
    held: [],
    head: null,
    disk: [],
    flags: [],
  };
  repo.write({ '.git/respin/pending.json': JSON.stringify({ ...intent, ...fields, effects: [moved, ...effects] }) });
  const before = filesUnder(repo.path, '');
  expect((await openWindow().call('repository.open', { path: repo.path })).recovery).toMatch(/cannot be finished/);
  expect(filesUnder(repo.path, '')).toEqual(before);
});

test.skipIf(process.platform === 'win32').each([
  ['..', (folder) => [['40000', '..', folder]]],
  ['.git', (folder) => [['40000', '.git', folder]]],
  ['.GIT and a space', (folder) => [['40000', '.GIT ', folder]]],
  ['a slash', (_, file) => [['100644', '../planted', file]]],
  [
    'a link and a path through it',
    (_, file, link) => [
      ['120000', 'out', link],
      ['100644', 'out/planted', file],
    ],
  ],
  [
    'a link and a folder of one name',
    (folder, _, link) => [
      ['120000', 'out', link],
      ['40000', 'out', folder],
    ],
  ],
])('a tree with %s leads to no write outside the checkout', async (_, entries) => {
  const around = tempFolder();
  const repo = new TestRepo(join(around, 'project'));
  TestRepo.init().git('init', '-q', '-b', 'main', repo.path);
  repo.commit('base', { 'main.c': lines() });
  const blob = (input) => repo.bytes(['hash-object', '-w', '--stdin'], { input }).toString().trim();
  const folder = rawTree(repo, [['100644', 'planted', blob('x')]]);
  const crafted = commitOfTree(repo, rawTree(repo, entries(folder, blob('x'), blob(around))), 'HEAD');
  const before = everything(repo);
  expect(run(repo, 'rebase', crafted)).toMatchObject({ code: 2, error: { code: expect.not.stringMatching(/^bug$/) } });
  expect(everything(repo)).toEqual(before);
  expect(Object.keys(filesUnder(around, '')).filter((path) => path.endsWith('planted'))).toEqual([]);
});

test.skipIf(process.platform === 'win32')('names and messages stay text, in the terminal and for Git', () => {
  const repo = TestRepo.init();
  const [escape, planted] = ['\x1b]0;title\x07\x9b31m', join(tempFolder(), 'planted')];
  repo.commit('base', { [`${escape}.c`]: 'base\n' });
  repo.git('update-ref', `refs/heads/--output=${planted}`, repo.commit('theirs', { [`${escape}.c`]: 'theirs\n' }));
  repo.git('reset', '-q', '--hard', 'HEAD~');
  repo.commit(`ours ${escape}`, { [`${escape}.c`]: 'ours\n' });
  const { code, stdout, stderr } = repo.respin(['rebase', '-v', '--', `--output=${planted}`]);
  expect(code).toBe(1);
  expect(stderr).toContain('ours \\x1b]0;title\\x07\\x9b31m');
  expect(stdout + stderr).not.toMatch(/(?![\n\t])\p{Cc}/u);
  expect(existsSync(planted)).toBe(false);
});

test('every route refuses parameters of the wrong shape, and the connection outlives any message', async () => {
  const { call, connection } = openWindow();
  for (const junk of [null, 7, 'call', [], { type: 'call' }, { type: 'cancel', id: 99 }]) connection.receive(junk);
  for (const name of [...Object.keys(routes), 'constructor', '__proto__']) {
    await expect(call(name as never, 'junk' as never), name).rejects.toMatchObject({ code: 'bad-request' });
  }
  const repos = [edited(), edited(), edited()];
  await call('repository.open', { path: repos[0].path });
  // Two at once must not wait for each other.
  await Promise.allSettled(repos.slice(1).map(({ path }) => call('repository.open', { path })));
  expect((await call('repository.state', {})).path).not.toBe(repos[0].path);
});
