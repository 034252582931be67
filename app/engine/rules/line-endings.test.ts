import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { clean, filesOf, undoLast } from '../../../e2e/repos/clean';
import { openSession } from '../../../e2e/repos/engine';
import { type Files, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { behaviourOf } from '../../model/rules/kinds';
import type { RuleOf } from '../../model/rules/schema';
import { Rewriter } from '../preview/rewriter';
import { ByteChanger } from './change-bytes';

const endings = (way: RuleOf<'line-endings'>['way']): RuleOf<'line-endings'> => {
  return { kind: 'line-endings', way, lines: ['* text=auto'] };
};
const crlf = 'one\r\ntwo\r\n';
const stored = (repo: TestRepo, name: string) => repo.bytes(['cat-file', 'blob', name]).toString('latin1');

afterEach(() => vi.unstubAllEnvs());

/** Commits bytes as they are, whatever the attributes say. */
function commitRaw(repo: TestRepo, message: string, files: Files) {
  repo.write({ '.git/info/attributes': '* -text\n' });
  repo.commit(message, files);
  repo.write({ '.git/info/attributes': null });
}

test('stores what git add --renormalize stores, under the attributes of each commit', async () => {
  const repo = TestRepo.init();
  const contents = {
    crlf,
    mixed: 'a\r\nb\n',
    stray: 'a\r\nb\rc',
    controls: '\x01\x02\r\n',
    dos: 'a\r\n\x1a',
    latin: Buffer.from('caf\xe9\r\n', 'latin1'),
  };
  const folders = ['', 'docs/', 'docs/deep/', 'raw/', 'forced/', 'my dir/'];
  const files = folders.flatMap((folder) => Object.entries(contents).map(([name, data]) => [folder + name, data]));
  commitRaw(repo, 'no attributes', Object.fromEntries(files));
  commitRaw(repo, 'top', {
    '.gitattributes': '[attr]asis -text\r\ndocs/* binary\r\n"my dir/crlf" asis\r\nraw -text\r\n',
  });
  commitRaw(repo, 'nested', {
    'forced/.gitattributes': '* text\n/mixed !text\ndos -text\n',
    'raw/.gitattributes': '* -text\nlatin !text eol=crlf\nmixed !text crlf\n',
  });
  const peer = repo.copy();
  await clean(repo, [endings('history')]);

  const commits = peer.git('rev-list', 'main').split('\n');
  for (const [n, commit] of commits.entries()) {
    peer.write({ '.git/info/attributes': '* -text\n' });
    peer.git('reset', '-q', '--hard', commit);
    peer.git('clean', '-qfd');
    peer.write({ '.git/info/attributes': null, '.gitattributes': stored(repo, `main~${n}:.gitattributes`) });
    peer.git('add', '.gitattributes');
    peer.git('add', '--renormalize', '.');
    expect(repo.git('ls-tree', '-r', `main~${n}`)).toBe(peer.git('ls-tree', '-r', peer.git('write-tree')));
  }
  expect(stored(repo, 'main:docs/deep/crlf')).toBe('one\ntwo\n');
});

test('converts only the text file, among a PNG, UTF-16, an image and the same blob marked -text', async () => {
  const repo = TestRepo.init();
  commitRaw(repo, 'one', {
    '.gitattributes': '* text=auto\nb.dat -text\n',
    'a.txt': crlf,
    'b.dat': crlf,
    'FW.HEX': ':00000001FF\r\n',
    'sdcc.ihx': ':00000001FF\r\n',
    'boot.s37': 'S70500000000FA\r\n',
    'twice.c': 'a\r\r\n',
    'logo.png': Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\r', 'latin1'),
    'wide.txt': Buffer.from(`\ufeff${crlf}`, 'utf16le'),
  });
  const old = repo.id('HEAD');
  await clean(repo, [endings('history')]);
  expect(repo.git('diff', '--name-only', old, 'HEAD')).toBe('a.txt');
  expect([stored(repo, 'HEAD:a.txt'), repo.read('a.txt'), repo.status()]).toEqual(['one\ntwo\n', crlf, '']);
});

test('converts the same when its tables are too small to hold the files', async () => {
  const repo = TestRepo.init();
  const texts = Array.from({ length: 20 }, (_, n) => [`d${n % 3}/${n}.c`, `${n % 7}\r\n`]);
  commitRaw(repo, 'one', {
    '.gitattributes': '* text=auto\nforced/* text\n',
    ...Object.fromEntries(texts),
    'forced/stray': 'a\r\nb\rc',
    'left/stray': 'a\r\nb\rc',
  });
  const { repository } = await openSession(repo);
  const { tools } = new Rewriter(repository).toolsFor(await repository.config());
  const converted = await new ByteChanger(tools, behaviourOf(endings('history')).change!, 2).map(
    repo.id('HEAD^{tree}'),
  );
  repo.git('add', '--renormalize', '.');
  expect(converted).toBe(repo.git('write-tree'));
  expect(converted).not.toBe(repo.id('HEAD^{tree}'));
});

function flipping() {
  const repo = TestRepo.init();
  repo.commit('one', { 'a.c': 'one\ntwo\n' });
  repo.commit('flip', { 'a.c': crlf });
  repo.git('branch', 'side');
  repo.commit('three', { 'b.c': crlf });
  return repo;
}

test('the whole history: a commit that only flipped endings goes', async () => {
  const repo = flipping();
  await clean(repo, [endings('history')]);
  expect([repo.subjects('main'), repo.subjects('side')]).toEqual([['one', 'three'], ['one']]);
  expect((await clean(repo, [endings('history')])).status).toBe('unchanged');
});

test('attributes only: no file is converted', async () => {
  const repo = flipping();
  await clean(repo, [endings('attributes')]);
  expect([stored(repo, 'main:a.c'), repo.status()]).toEqual([crlf, '']);
  expect(filesOf(repo, 'main~2')).toEqual(['.gitattributes', 'a.c']);
});

test('a change-over: one new commit on each branch, and the history keeps its ids', async () => {
  const repo = flipping();
  const tips = [repo.id('main'), repo.id('side')];
  await clean(repo, [endings('change-over')]);
  expect([repo.id('main~'), repo.id('side~')]).toEqual(tips);
  expect([stored(repo, 'main:b.c'), repo.read('b.c'), repo.status()]).toEqual(['one\ntwo\n', crlf, '']);
  expect((await clean(repo, [endings('change-over')])).status).toBe('unchanged');
});

test('with core.autocrlf only in the system config, the tree is clean afterwards and every file keeps its bytes', async () => {
  const repo = flipping();
  const system = join(tempFolder(), 'gitconfig');
  writeFileSync(system, '[core]\nautocrlf = true\n');
  vi.stubEnv('GIT_CONFIG_SYSTEM', system);
  vi.stubEnv('GIT_CONFIG_NOSYSTEM', '0');
  repo.commit('stored with LF', { 'c.c': crlf, 'release/my fw.hex': ':00000001FF\r\n' });
  expect(stored(repo, 'HEAD:release/my fw.hex')).toBe(':00000001FF\n');
  await clean(repo, 'recommended');
  for (const name of ['a.c', 'c.c', 'release/my fw.hex']) {
    expect(repo.read(name)).toContain('\r\n');
    // Makes Git read the file instead of trusting its index.
    utimesSync(join(repo.path, name), 1, 1);
  }
  expect([stored(repo, 'HEAD:a.c'), repo.status()]).toEqual(['one\ntwo\n', '']);
});

test('undo takes core.autocrlf back', async () => {
  const repo = flipping();
  const config = () => readFileSync(join(repo.path, '.git', 'config'), 'utf8');
  await clean(repo, [endings('history'), { kind: 'autocrlf' }]);
  expect(config()).toContain('autocrlf = true');
  await undoLast(repo);
  expect([config().includes('autocrlf'), repo.status()]).toEqual([false, '']);
});
