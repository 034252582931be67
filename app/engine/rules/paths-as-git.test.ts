import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { clean, filesOf } from '../../../e2e/repos/clean';
import { fileWith, run } from '../../../e2e/repos/command';
import { rawTree } from '../../../e2e/repos/crafted';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { limits } from '../../model/refusals/limits';
import type { Rule } from '../../model/rules/schema';
import * as patterns from './moved-patterns';

// What belongs to a file goes with it, with Git as the oracle.

const endings: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
const attribute = (repo: TestRepo, name: string, path: string) =>
  repo.git('check-attr', name, '--', path).split(': ')[2];

describe('line endings', () => {
  const sources: Record<string, (repo: TestRepo) => void> = {
    'the top folder, in another letter case': (repo) => {
      repo.git('config', 'core.ignoreCase', 'true');
      repo.write({ '.gitattributes': '*.cal -text\n' });
    },
    'a macro': (repo) => repo.write({ '.gitattributes': '[attr]table -text\n*.CAL table\n' }),
    'a quoted pattern in a subfolder': (repo) => repo.write({ 'data/.gitattributes': '"TABLE\\0561.CAL" binary\n' }),
    'info/attributes': (repo) => repo.write({ '.git/info/attributes': '*.CAL -text\n' }),
    'core.attributesFile': (repo) => repo.git('config', 'core.attributesFile', fileWith('*.CAL -text\n*.c text\n')),
  };
  test.each(Object.keys(sources))('end as under git add --renormalize, with attributes from %s', async (source) => {
    const repo = TestRepo.init();
    repo.commit('first', { 'data/TABLE.1.CAL': '1\r\n', 'a.c': 'a\r\n' });
    sources[source](repo);
    repo.commit('attributes');
    const peer = repo.copy();
    await clean(repo, [endings]);
    peer.commit('extended', { '.gitattributes': repo.git('show', 'HEAD:.gitattributes') + '\n' });
    peer.git('add', '--renormalize', '.');
    expect(repo.id('HEAD^{tree}')).toBe(peer.git('write-tree'));
    expect([repo.git('show', 'HEAD:a.c'), repo.status()]).toEqual(['a', '']);
  });
});

describe('a folder that moves', () => {
  const move: Rule = { kind: 'move', from: 'docs', to: 'manuals' };

  test('takes its attributes and ignore lines along', async () => {
    const repo = TestRepo.init();
    repo.commit('first', {
      '.gitattributes': 'docs/*.pdf filter=lfs -text\n',
      '.gitignore': '/docs/draft.txt\n',
      'docs/.gitignore': 'key.pem\n',
      'docs/m.pdf': 'pointer\n',
      'docs/draft.txt': 'not committed\n',
      'docs/key.pem': 'not committed\n',
    });
    await clean(repo, [move]);
    expect([attribute(repo, 'filter', 'manuals/m.pdf'), repo.status()]).toEqual(['lfs', '']);
    expect(repo.read('manuals/key.pem')).toBe('not committed\n');
  });

  test('takes its submodule along, as git mv does', async () => {
    const [repo, sdk] = [TestRepo.init(), TestRepo.init()];
    sdk.commit('sdk', { 'hal.c': 'hal\n' });
    repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', sdk.path, 'docs/sdk');
    repo.commit('first');
    const peer = repo.copy();
    peer.git('mv', 'docs', 'manuals');
    await clean(repo, [move]);
    expect(repo.id('HEAD^{tree}')).toBe(peer.git('write-tree'));
  });
});

test('an added file is stored as git add would store it', () => {
  const repo = TestRepo.init();
  repo.git('config', 'filter.upper.clean', 'tr a-z A-Z');
  repo.commit('first', { '.gitattributes': '*.dat filter=upper\n*.c text\n' });
  const source = fileWith('x\r\ny\r\n');
  run(repo, 'cleanup', '--inject', `n.dat=${source}`, '--inject', `n.c=${source}`);
  for (const path of ['n.dat', 'n.c'])
    expect(repo.id(`HEAD:${path}`)).toBe(repo.git('hash-object', '--path', path, source));
  expect(repo.id('HEAD:n.dat')).not.toBe(repo.id('HEAD:n.c'));
});

test('a path that starts with ./ is from the folder that the command runs in', () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'fw/build/a.o': 'o', 'fw/a.c': 'a', 'fw/b.c': 'b', 'build/release.sh': 'make' });
  expect(run(repo, 'cleanup', '-C', 'fw', '--remove', '../../x').error?.code).toBe('bad-path');
  run(repo, 'cleanup', '-C', 'fw', '--remove', './build/', '--move', './a.c:../a.c');
  expect(filesOf(repo)).toEqual(['a.c', 'build/release.sh', 'fw/b.c']);
});

test('a mailmap means what it means to git log', () => {
  const repo = TestRepo.init();
  repo.commit('one', { a: '1' });
  repo.git('commit', '-q', '--allow-empty', '-m', 'two', '--author=Lab PC #2 <lab@example.com>');
  const who = 'dora <"Dora <dora@example.com>"> 1100000000 +0000';
  const input = `tree ${repo.id('HEAD^{tree}')}\nparent ${repo.id('HEAD')}\nauthor ${who}\ncommitter ${who}\n\nthree\n`;
  const crafted = repo.bytes(['hash-object', '-t', 'commit', '-w', '--literally', '--stdin'], { input });
  repo.git('update-ref', 'HEAD', crafted.toString().trim());
  const map = fileWith(
    'Ivy <ivy@example.com> Lab PC #2 <lab@example.com>\nDora D <dora@example.com> <"Dora <dora@example.com>">\n',
  );
  const wanted = repo.git('-c', `mailmap.file=${map}`, 'log', '--format=%aN');
  run(repo, 'cleanup', '--mailmap', map);
  expect([repo.git('log', '--format=%an'), wanted]).toEqual([wanted, 'Dora D\nIvy\nFirst Author']);
});

test('a folder mode with a zero in front is not written again', async () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'src/a.c': 'a', 'junk.o': 'x' });
  const entries = [
    ['100644', 'junk.o', repo.id('HEAD:junk.o')],
    ['040000', 'src', repo.id('HEAD:src')],
  ];
  repo.git('update-ref', 'HEAD', repo.git('commit-tree', '-m', 'first', rawTree(repo, entries)));
  await clean(repo, [{ kind: 'remove', patterns: ['junk.o'] }]);
  expect(repo.bytes(['cat-file', 'tree', 'HEAD^{tree}']).toString('latin1')).toMatch(/^40000 src\0/);
});

test('a text too large to read need not be read, if it is removed', () => {
  const repo = TestRepo.init();
  const capture = Buffer.alloc(limits.fileBytes + 1, 'a,b\r\n');
  repo.git('config', 'core.compression', '1');
  repo.commit('first', { 'a.c': 'a\r\n', 'capture.csv': capture });
  repo.commit('second', { 'capture.csv': null });
  expect(run(repo, 'cleanup', '--auto', '--remove', 'capture.csv').status).toBe('applied');
  expect(repo.git('rev-list', '--objects', 'main')).not.toContain('capture.csv');
});

test('a bare repository is cleaned though its HEAD names no branch', () => {
  const [repo, server] = [TestRepo.init(), TestRepo.init('--bare')];
  server.git('symbolic-ref', 'HEAD', 'refs/heads/master');
  repo.commit('first', { 'a.c': 'a', 'junk.o': 'x' });
  repo.git('push', '-q', server.path, 'main');
  run(server, 'cleanup', '--remove', 'junk.o');
  expect(filesOf(server, 'main')).toEqual(['a.c']);
});

describe('the lines that a plan adds to .gitignore', () => {
  const rules: Rule[] = [
    { kind: 'remove', patterns: ['/src/build/', '/lib/'] },
    { kind: 'keep', patterns: ['/src/build/link.ld'] },
    { kind: 'ignore', lines: ['src/*.lst'], opening: true },
    { kind: 'move', from: 'lib', to: 'src' },
  ];
  const move = { kind: 'move', from: 'src', to: 'fw' } as const;
  function project(): TestRepo {
    const repo = TestRepo.init();
    repo.commit('first', { 'src/a.c': 'a', 'src/build/a.o': 'o', 'src/build/link.ld': 'ld', 'lib/b.a': 'b' });
    repo.commit('second', { 'src/b.c': 'b' });
    return repo;
  }
  function expectIgnoredIn(repo: TestRepo, folder: string): void {
    repo.write({ [`${folder}build/new.o`]: '', [`${folder}new.lst`]: '', [`${folder}new.c`]: '' });
    expect([repo.status(), repo.git('ls-files', '-ci', '--exclude-standard')]).toEqual([`?? ${folder}new.c`, '']);
  }

  test('follow its moves', async () => {
    const repo = project();
    await clean(repo, [...rules, move]);
    expectIgnoredIn(repo, 'fw/');
    expect(repo.read('.gitignore')).not.toContain('src');
  });

  test.each([
    ['from', 'HEAD', 'fw/'],
    ['to', 'HEAD~', 'src/'],
  ])('cover both places of a move %s a commit', async (end, commit, folder) => {
    const repo = project();
    await clean(repo, [...rules, { ...move, range: { from: null, to: null, [end]: repo.id(commit) } }]);
    expectIgnoredIn(repo, folder);
  });

  test.each([
    ['src', '', ''],
    ['', 'fw', 'fw/src/'],
  ])('follow a move from "%s" to "%s", and leave out a pattern that hides sources', async (from, to, folder) => {
    const repo = project();
    const broad: Rule = { kind: 'remove', patterns: ['*.h'] };
    expect((await clean(repo, [...rules.slice(0, 3), broad, { kind: 'move', from, to }])).blockers).toEqual([]);
    expectIgnoredIn(repo, folder);
  });

  test('fail the proof if they stay behind', async () => {
    const behind = vi.spyOn(patterns, 'movePatterns').mockImplementation((text) => ({ text, elsewhere: [] }));
    onTestFinished(() => behind.mockRestore());
    const { blockers } = await clean(project(), [rules[0], { kind: 'ignore', lines: [] }, move]);
    expect(blockers[0].message).toContain('.gitignore lacks its new lines');
  });
});
