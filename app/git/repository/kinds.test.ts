import { existsSync, renameSync, rmSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { leftovers } from '../../../e2e/faults/crash';
import { clean, inSession, undoLast } from '../../../e2e/repos/clean';
import { everything, filesUnder, run } from '../../../e2e/repos/command';
import { importCommits } from '../../../e2e/repos/crafted';
import { dropLast } from '../../../e2e/repos/drop';
import { planAfter, stepFor } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import { setAction } from '../../model/plan/edit';
import { problemOf } from '../../model/refusals/refusal';
import { diskPath } from '../../system/disk-path';
import { overviewOf } from '../../tasks/browse/overview';
import { searchHistory } from '../history/search';
import { nameFault } from '../work-tree/names';

const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 12345\n`;

let usual: TestRepo | undefined;

/** To drop "first" takes a real merge of src/main.c, and brings back a file in each folder. */
function project(...options: string[]): TestRepo {
  return options.length ? build(options) : (usual ??= build(['--template='])).copy();
}

function build(options: string[]): TestRepo {
  const repo = TestRepo.init(...options);
  const gone = { 'src/gone.c': 'gone\n', 'docs/gone.txt': 'gone\n', 'docs/manual.pdf': pointer };
  repo.commit('base', {
    'src/main.c': lines(),
    'docs/notes.txt': 'old\n',
    '.gitattributes': '*.pdf filter=lfs -text\n',
    ...gone,
  });
  const removed = Object.fromEntries(Object.keys(gone).map((path) => [path, null]));
  repo.commit('first', { 'src/main.c': lines({ 1: 'first' }), 'docs/notes.txt': 'new\n', ...removed });
  repo.commit('second', { 'src/main.c': lines({ 1: 'first', 20: 'second' }) });
  return repo;
}

function made(make: (repo: TestRepo, folder: string) => unknown): TestRepo {
  const folder = tempFolder();
  make(project(), folder);
  return new TestRepo(folder);
}

function partialClone(): TestRepo {
  return made((origin, folder) => {
    origin.git('config', 'uploadpack.allowFilter', 'true');
    origin.git('clone', '-q', '--filter=blob:none', `file://${origin.path.replaceAll('\\', '/')}`, folder);
  });
}

async function expectDropAndUndo(repo: TestRepo, from = repo, look = (): unknown => undefined): Promise<void> {
  const before = everything(repo);
  await dropLast(from, 1);
  expect(repo.subjects('HEAD')).toEqual(['base', 'second']);
  expect(`${repo.git('show', 'HEAD:src/main.c')}\n`).toBe(lines({ 20: 'second' }));
  expect([repo.read('src/main.c'), repo.status()]).toEqual([lines({ 20: 'second' }), '']);
  look();
  repo.git('fsck', '--strict');
  await undoLast(from);
  expect(everything(repo)).toEqual(before);
}

test('apply and undo work with SHA-256, and a Git folder kept apart', () =>
  expectDropAndUndo(project('--object-format=sha256', `--separate-git-dir=${join(tempFolder(), 'git')}`)));

test('apply and undo work in a linked work tree, though it was moved by hand', () => {
  const [before, after] = [tempFolder(), join(tempFolder(), 'moved')];
  project().git('worktree', 'add', '-qb', 'linked', before);
  renameSync(before, after);
  return expectDropAndUndo(new TestRepo(after));
});

test('apply and undo work with reftable', async ({ skip }) => {
  if (!new TestRepo(tempFolder()).tries(['init', '--ref-format=reftable'])) skip();
  await expectDropAndUndo(project('--ref-format=reftable'));
});

test('apply and undo work with borrowed objects, and from the folder .git', () => {
  const repo = made((origin, folder) => origin.git('clone', '-q', '--shared', '.', folder));
  return expectDropAndUndo(repo, new TestRepo(join(repo.path, '.git')));
});

test('a submodule is edited by itself, and its Git folder is never mistaken for the project around it', async () => {
  const outer = TestRepo.init();
  outer.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', project().path, 'vendor');
  outer.commit('add vendor');
  const refs = outer.refs();
  await expectDropAndUndo(new TestRepo(join(outer.path, 'vendor')));
  expect(outer.refs()).toEqual(refs);
  const apart = join(outer.path, 'apart.git');
  project().git('init', '-q', `--separate-git-dir=${apart}`);
  await expect(inSession(new TestRepo(apart), async () => 0)).rejects.toMatchObject({ code: 'not-a-repository' });
});

test('apply and undo work in a bare repository', async () => {
  const repo = made((origin, folder) => origin.git('clone', '-q', '--bare', '.', folder));
  const refs = repo.refs();
  await dropLast(repo, 1);
  expect(repo.subjects('main')).toEqual(['base', 'second']);
  await undoLast(repo);
  expect([repo.refs(), existsSync(join(repo.path, 'index'))]).toEqual([refs, false]);
});

test.each([
  ['--cone', '--sparse-index'],
  ['--no-cone', '--no-sparse-index'],
])('a sparse checkout (%s %s) stays sparse', (...flags) => {
  const repo = project();
  // Git leaves files that may be modified, as those of a copy seem to be.
  repo.git('update-index', '--refresh');
  repo.git('sparse-checkout', 'set', ...flags, 'src');
  return expectDropAndUndo(repo, repo, () => {
    expect([existsSync(join(repo.path, 'docs')), repo.read('src/gone.c')]).toEqual([false, 'gone\n']);
    expect(repo.git('ls-files', '-t', 'docs')).toBe('S docs/gone.txt\nS docs/manual.pdf\nS docs/notes.txt');
  });
});

test("from a subfolder, with a split index: LFS pointers stay pointers, and reach the disk through the user's filter", () => {
  const repo = project();
  repo.git('update-index', '--split-index', '--index-version=4');
  repo.git('config', 'filter.lfs.smudge', 'sed s/^size/fetched/');
  repo.git('config', 'filter.lfs.clean', 'sed s/^fetched/size/');
  return expectDropAndUndo(repo, new TestRepo(join(repo.path, 'src')), () => {
    expect(`${repo.git('show', 'HEAD:docs/manual.pdf')}\n`).toBe(pointer);
    expect(repo.read('docs/manual.pdf')).toContain('fetched 12345');
  });
});

test('a partial clone works, and what a preview fetches does not land in it', async () => {
  const repo = partialClone();
  const before = filesUnder(repo.path, '');
  await inSession(repo, async (session) => {
    const plan = setAction(await planAfter(session, repo, 'HEAD~2'), [stepFor(repo, 'HEAD~')], 'drop');
    expect((await session.preview(plan)).preview.status).toBe('ready');
  });
  expect(filesUnder(repo.path, '')).toEqual(before);
  await expectDropAndUndo(repo);
});

test('names that Windows forbids do no harm in old commits, nor does a path of over 260 characters', async () => {
  const repo = TestRepo.init();
  repo.git('config', 'core.protectNTFS', 'false');
  repo.git('config', 'core.longpaths', 'true');
  const long = `${'a-long-folder-name/'.repeat(15)}main.c`;
  importCommits(repo, 'main', [
    { 'aux.c': lines(), 'a:b.svg': 'x', [long]: lines() },
    { 'aux.c': lines({ 1: 'first' }), [long]: lines({ 1: 'first' }) },
    { 'aux.c': lines({ 1: 'first', 20: 'second' }) },
    { 'aux.c': null, 'a:b.svg': null },
  ]);
  repo.git('reset', '-q', '--hard');
  await clean(repo, [{ kind: 'move', from: 'aux.c', to: 'nul.c' }]);
  expect(repo.git('ls-tree', '--name-only', 'HEAD~')).toContain('nul.c');
  importCommits(repo, 'main', [{ [long]: lines({ 1: 'dropped' }) }]);
  repo.git('reset', '-q', '--hard');
  await dropLast(repo);
  expect(filesUnder(repo.path)).toEqual({ [long]: lines({ 1: 'first' }) });
});

test('on Windows a path reaches the disk in the form that has no limit of 260 characters', () => {
  const spelled = (folder) => diskPath(folder, 'src/main.c', win32).toString();
  expect(spelled('C:\\panel')).toBe(String.raw`\\?\C:\panel\src\main.c`);
  expect(spelled(String.raw`\\server\share\panel`)).toBe(String.raw`\\?\UNC\server\share\panel\src\main.c`);
});

test('which names each system cannot hold', () => {
  const names = [
    'src/aux.c',
    'COM1',
    'a:b.svg',
    'dot./x',
    'what?',
    'caf\udce9',
    'é'.repeat(200),
    'auxiliary.c',
    'com10',
  ];
  const refused = (platform) => names.flatMap((name, n) => (nameFault(name, platform) ? n : []));
  expect(['win32', 'darwin', 'linux'].map(refused)).toEqual([[0, 1, 2, 3, 4, 5], [5], [6]]);
});

test.each([
  ['a name too long for the disk', 'x'.repeat(300), /over 255/],
  ['a second spelling where letter case does not count', 'MAIN.C', /main.c and MAIN.C differ only/],
])('%s is explained before any ref moves', async (_, name, message) => {
  const repo = TestRepo.init();
  importCommits(repo, 'main', [{ 'main.c': 'c', [name]: 'x' }, { [name]: null }]);
  repo.git('reset', '-q', '--hard');
  repo.git('config', 'core.ignoreCase', 'true');
  const before = everything(repo);
  await expect(dropLast(repo)).rejects.toMatchObject({ code: 'bad-name', message: expect.stringMatching(message) });
  expect(everything(repo)).toEqual(before);
});

test('branches that differ only in letter case are told apart, or else explained', async () => {
  const repo = project();
  repo.write({ '.git/packed-refs': `${repo.id('HEAD')} refs/heads/MAIN\n` });
  repo.git('config', 'core.ignoreCase', 'true');
  await expect(dropLast(repo)).rejects.toMatchObject({ message: expect.stringMatching(/MAIN and main differ only/) });
  if (process.platform !== 'linux') return;
  repo.git('config', 'core.ignoreCase', 'false');
  await dropLast(repo);
  expect(repo.id('MAIN~')).toBe(repo.id('main'));
});

test("the user's display settings and environment change no result", () => {
  const plain = project();
  const plan = join(tempFolder(), 'plan.json');
  const odd = plain.copy();
  const args = ['rebase', '-v', '--onto', 'HEAD~2', 'HEAD~', '--json'];
  const expected = plain.respin([...args, '--save-plan', plan]);
  const settings = {
    'log.showSignature': 'true',
    'color.ui': 'always',
    'color.diff': 'always',
    'color.branch': 'always',
    'diff.external': 'false',
    'diff.noprefix': 'true',
    'i18n.logOutputEncoding': 'UTF-16',
    'core.abbrev': '4',
    'column.ui': 'always',
    'merge.conflictStyle': 'zdiff3',
    'mailmap.file': join(odd.path, '.git', 'mailmap'),
  };
  odd.write({ '.git/mailmap': 'Other Name <other@example.com> <author@example.com>\n' });
  for (const [key, value] of Object.entries(settings)) odd.git('config', key, value);
  const elsewhere = TestRepo.init();
  const env = {
    LC_ALL: 'tr_TR.UTF-8',
    LANGUAGE: 'de',
    GIT_DIR: join(elsewhere.path, '.git'),
    GIT_WORK_TREE: elsewhere.path,
    GIT_INDEX_FILE: join(elsewhere.path, 'index'),
    GIT_CONFIG: join(elsewhere.path, 'no-config'),
    GIT_GLOB_PATHSPECS: '1',
  };
  expect(odd.respin([...args, '--dry-run'], env).stderr).toBe(expected.stderr);
  expect(odd.respin(['apply', plan, '--json'], env).stdout).toBe(expected.stdout);
  expect(everything(odd)).toEqual(everything(plain));
});

test('nor do they change what the first look and a search find', async () => {
  const repo = TestRepo.init();
  repo.commit('Größe', { 'main.c': 'c\n', 'build.bat': 'make\r\n' });
  repo.write({
    '.git/config': `${repo.read('.git/config')}[color]\ngrep = always\n[i18n]\nlogOutputEncoding = latin1\n`,
  });
  const tip = asOid(repo.id('HEAD'));
  await inSession(repo, async ({ repository, graphs }) => {
    expect((await overviewOf(repository, tip)).mixedLineEndings).toBe(false);
    expect(await searchHistory(repository, await graphs.get([tip], tip, true), [tip], 'Größe')).toEqual([0]);
  });
});

const looseFile = (repo, revision) => join(repo.path, '.git', 'objects', repo.id(revision).replace(/../, '$&/'));

test.each([
  ['foreign-owner', /safe\.directory/, () => vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1')],
  ['no-identity', /git config --global user.name/, (repo) => repo.git('config', 'user.name', '')],
  ['missing-object', /git fsck/, (repo) => rmSync(looseFile(repo, 'HEAD~2:src/main.c'))],
  ['missing-object', /git fsck/, (repo) => rmSync(looseFile(repo, 'HEAD~2:src/gone.c'))],
  ['missing-object', /git fsck/, (repo) => rmSync(looseFile(repo, 'HEAD~2:src'))],
  ['locked', /index\.lock exists[^]*delete that file/, (repo) => repo.write({ '.git/index.lock': '' })],
  ['locked', /main\.lock[^]*delete that/, (repo) => repo.write({ '.git/refs/heads/main.lock': '' })],
  [
    'unknown-format',
    /newer Git/,
    (repo) => repo.write({ '.git/config': '[core]\nrepositoryformatversion = 1\n[extensions]\nfuture = yes\n' }),
  ],
])('%s comes with its cure, %s, and nothing changes', async (code, cure, damage) => {
  const repo = project();
  onTestFinished(() => void vi.unstubAllEnvs());
  damage(repo);
  const look = () => [filesUnder(repo.path), filesUnder(join(repo.path, '.git', 'refs')), leftovers(repo)];
  const before = look();
  // The command line takes longer to start than to refuse, so it stands for all in one case.
  const problem =
    code === 'foreign-owner'
      ? run(repo, 'rebase', '--onto', 'HEAD~2', 'HEAD~').error!
      : await dropLast(repo, 1).then(() => expect.unreachable(), problemOf);
  expect([problem.code, `${problem.message} ${problem.cure}`]).toEqual([code, expect.stringMatching(cure)]);
  expect(look()).toEqual(before);
});
