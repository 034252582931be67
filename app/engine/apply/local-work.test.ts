import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { everything, filesUnder, rebase, run } from '../../../e2e/repos/command';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';

function expectRefusal(repo, todo, upstream, named) {
  const before = everything(repo);
  const answer = rebase(repo, todo, upstream);
  expect(answer).toMatchObject({ code: 2, status: 'refused', error: { code: 'local-work' } });
  expect(answer.stderr).toContain(named);
  expect(everything(repo)).toEqual(before);
}

function untrackedLater() {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  const added = repo.commit('add notes', { 'notes.txt': 'old\n' });
  repo.git('rm', '-q', '--cached', 'notes.txt');
  const ignored = repo.commit('ignore notes', { '.gitignore': 'notes.txt\n' });
  repo.write({ 'notes.txt': 'newer, and in no commit\n' });
  return { repo, added, ignored };
}

test('squashing over a file that is now ignored leaves it alone', () => {
  const { repo, added, ignored } = untrackedLater();
  expect(rebase(repo, [`pick ${added}`, `squash ${ignored}`], 'HEAD~2').status).toBe('applied');
  expect(repo.read('notes.txt')).toBe('newer, and in no commit\n');
});

test('a drop that would overwrite an ignored file is refused, naming it', () => {
  const { repo, added, ignored } = untrackedLater();
  expectRefusal(repo, [`pick ${added}`, `drop ${ignored}`], 'HEAD~2', 'notes.txt');
});

test('staged, unstaged and untracked changes come through apply, undo and redo, in a changing file too', () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines(), 'other.c': lines() });
  const dropped = repo.commit('dropped', { 'main.c': lines({ 1: 'dropped' }), 'extra.c': 'extra\n' });
  repo.write({
    'main.c': lines({ 1: 'dropped', 10: 'staged' }),
    'other.c': lines({ 2: 'staged' }),
    'new.c': 'staged\n',
  });
  repo.git('add', '.');
  repo.write({
    'main.c': lines({ 1: 'dropped', 10: 'staged', 20: 'unstaged' }),
    'other.c': lines({ 3: 'x' }),
    'loose.txt': 'x',
  });
  const [before, status] = [everything(repo), repo.status()];

  expect(rebase(repo, [`drop ${dropped}`], 'HEAD~').status).toBe('applied');
  expect(repo.status()).toBe(status);
  expect(`${repo.git('show', ':main.c')}\n`).toBe(lines({ 10: 'staged' }));
  expect(repo.read('main.c')).toBe(lines({ 10: 'staged', 20: 'unstaged' }));
  expect(existsSync(join(repo.path, 'extra.c'))).toBe(false);
  const after = everything(repo);

  expect(run(repo, 'undo').status).toBe('applied');
  expect(everything(repo)).toEqual(before);
  expect(run(repo, 'redo').status).toBe('applied');
  expect(everything(repo)).toEqual(after);
  repo.git('fsck', '--strict');
});

test.each([
  ['an edit of the same line', (repo) => repo.write({ 'main.c': lines({ 1: 'mine' }) }), 'main.c'],
  ['an edit of a file that goes', (repo) => repo.write({ 'extra.c': 'mine\n' }), 'extra.c'],
  [
    'an edit that Git was told to overlook',
    (repo) => (repo.git('update-index', '--assume-unchanged', 'extra.c'), repo.write({ 'extra.c': 'mine\n' })),
    'extra.c',
  ],
  [
    'a staged edit that the disk no longer has',
    (repo) => (repo.write({ 'extra.c': 'mine\n' }), repo.git('add', '.'), repo.write({ 'extra.c': 'extra\n' })),
    'extra.c',
  ],
  ['a file where a folder returns', (repo) => repo.write({ lib: 'mine\n' }), 'lib'],
  ['a folder where a file returns', (repo) => repo.write({ 'lib/old.c/mine.txt': 'mine\n' }), 'lib/old.c/mine.txt'],
  [
    'a staged file where a folder returns',
    (repo) => (repo.write({ lib: 'mine\n' }), repo.git('add', '.'), repo.write({ lib: null })),
    'lib',
  ],
])('%s stops Apply', (_, makeWork, named) => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines(), 'lib/old.c': 'old\n' });
  const dropped = repo.commit('dropped', { 'main.c': lines({ 1: 'dropped' }), 'extra.c': 'extra\n', lib: null });
  makeWork(repo);
  expectRefusal(repo, [`drop ${dropped}`], 'HEAD~', named);
});

test.skipIf(process.platform === 'win32')('nothing is written through a symbolic link', () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'lib/old.c': 'old\n', keep: '' });
  const dropped = repo.commit('dropped', { lib: null });
  const outside = tempFolder();
  symlinkSync(outside, join(repo.path, 'lib'));
  expectRefusal(repo, [`drop ${dropped}`], 'HEAD~', 'lib');
  expect(filesUnder(outside)).toEqual({});
});

test('a file and a folder can trade places, and trade back', () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'a/inner.c': 'inner\n', b: 'file\n' });
  repo.write({ a: null, b: null });
  const swap = repo.commit('swap', { a: 'file\n', 'b/inner.c': 'inner\n' });
  const before = everything(repo);
  expect(rebase(repo, [`drop ${swap}`], 'HEAD~').status).toBe('applied');
  expect(filesUnder(repo.path)).toEqual({ 'a/inner.c': 'inner\n', b: 'file\n' });
  run(repo, 'undo');
  expect(everything(repo)).toEqual(before);
});

test("a submodule's folder survives dropping the commit that added it, and the undo", () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': lines() });
  mkdirSync(join(repo.path, 'vendor'));
  const inner = new TestRepo(join(repo.path, 'vendor'));
  inner.git('init', '-q');
  inner.commit('vendor', { 'lib.c': 'lib\n' });
  const added = repo.commit('add submodule');
  inner.write({ 'lib.c': 'uncommitted\n' });
  const before = everything(repo);

  expect(rebase(repo, [`drop ${added}`], 'HEAD~').status).toBe('applied');
  expect(repo.git('ls-files')).toBe('main.c');
  expect(inner.read('lib.c')).toBe('uncommitted\n');
  expect(run(repo, 'undo').status).toBe('applied');
  expect(everything(repo)).toEqual(before);
});

test('a path is never a pattern or an option', () => {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': 'c\n', 'a1.txt': 'one\n', main: 'old\n', 'a[1].txt': 'old\n', '-f.c': 'old\n' });
  const dropped = repo.commit('dropped', { main: 'new\n', 'a[1].txt': null, '-f.c': 'new\n' });
  repo.write({ 'main.c': 'mine\n', 'a1.txt': 'mine\n' });
  expect(rebase(repo, [`drop ${dropped}`], 'HEAD~', 'main').status).toBe('applied');
  expect(filesUnder(repo.path)).toEqual({
    'main.c': 'mine\n',
    'a1.txt': 'mine\n',
    main: 'old\n',
    'a[1].txt': 'old\n',
    '-f.c': 'old\n',
  });
});

test.skipIf(process.platform !== 'linux')('odd paths stay byte-exact through a content merge and a checkout', () => {
  const repo = TestRepo.init();
  const names = [
    Buffer.from('caf\xe9.c', 'latin1'),
    ...['测试 文件.c', '"quoted".c', 'tab\there.c', 'new\nline.c'].map((name) => Buffer.from(name)),
  ];
  const commitAll = (changed) => {
    for (const name of names) writeFileSync(Buffer.concat([Buffer.from(`${repo.path}/`), name]), lines(changed));
    return repo.commit('edit');
  };
  commitAll({});
  const [first, second] = [commitAll({ 1: 'first' }), commitAll({ 1: 'first', 20: 'second' })];
  expect(rebase(repo, [`drop ${first}`, `pick ${second}`], 'HEAD~2').status).toBe('applied');
  expect(filesUnder(repo.path)).toEqual(
    Object.fromEntries(names.map((name) => [name.toString('latin1'), lines({ 20: 'second' })])),
  );
  expect(repo.status()).toBe('');
});

test('with core.autocrlf, files are written with CRLF and a local edit is carried along', () => {
  const repo = TestRepo.init();
  repo.git('config', 'core.autocrlf', 'true');
  const crlf = (changed) => lines(changed).replaceAll('\n', '\r\n');
  repo.commit('base', { 'main.c': crlf({}), 'adc.c': crlf({}) });
  const dropped = repo.commit('dropped', { 'main.c': crlf({ 1: 'x' }), 'adc.c': crlf({ 1: 'x' }) });
  repo.write({ 'main.c': crlf({ 1: 'x', 20: 'mine' }) });
  expect(rebase(repo, [`drop ${dropped}`], 'HEAD~').status).toBe('applied');
  expect(filesUnder(repo.path)).toEqual({ 'main.c': crlf({ 20: 'mine' }), 'adc.c': crlf({}) });
  expect(repo.status()).toBe(' M main.c');
});
