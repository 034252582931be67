import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { clean, filesOf, undoLast } from '../../../e2e/repos/clean';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { asOid } from '../../model/git/oid';
import type { Rule } from '../../model/rules/schema';
import { parseMailmap } from './mailmap';

const remove = (...patterns: string[]): Rule => ({ kind: 'remove', patterns });
const move = (from: string, to: string): Rule => ({ kind: 'move', from, to });
const blob = (repo: TestRepo, input: string) =>
  asOid(repo.bytes(['hash-object', '-w', '--stdin'], { input }).toString().trim());
const inject = (repo: TestRepo, path: string, text: string, more = {}): Rule => {
  return { kind: 'inject', path, content: blob(repo, text), where: 'always', ...more };
};
const codes = (list: { code: string }[]) => list.map(({ code }) => code);

//  start - built - junk ---- merge - last     (main, v1 at built)
//              \- side-work -/                (side)
function project() {
  const repo = TestRepo.init();
  repo.commit('start', { 'main.c': lines(), 'src/fw1.c': 'one\n', 'src/debug/debug.c': 'log\n' });
  repo.commit('built', { 'main.c': lines({ 1: 'a' }), 'build/main.o': '1', 'src/x.lst': '1' });
  repo.git('tag', '-a', '-m', 'First release', 'v1');
  repo.git('checkout', '-qb', 'side');
  repo.commit('side-work', { 'side.c': 'side\n', 'build/side.o': '1' });
  repo.git('checkout', '-q', 'main');
  repo.commit('junk', { 'build/main.o': '2' });
  repo.git('merge', '-q', '--no-ff', '-m', 'merge', 'side');
  repo.commit('last', { 'src/fw1.c': null, 'src/fw2.c': 'two\n', 'build/main.o': '3' });
  return repo;
}

const hasFilterRepo = spawnSync('git', ['filter-repo', '--version']).status === 0;

describe('removing and moving', () => {
  test.skipIf(!hasFilterRepo)('gives the trees that git filter-repo gives', async () => {
    const repo = project();
    const peer = repo.copy();
    const filter = (...args: string[]) =>
      spawnSync('git', ['filter-repo', '--force', '--prune-degenerate=never', ...args], { cwd: peer.path });
    filter('--invert-paths', '--path', 'build', '--path-glob', '*.lst');
    filter('--path-rename', 'src/fw1.c:src/fw.c', '--path-rename', 'src/fw2.c:src/fw.c', '--path-rename', 'src/:app/');
    const moves = [move('src/fw1.c', 'src/fw.c'), move('src/fw2.c', 'src/fw.c'), move('src', 'app')];
    await clean(repo, [remove('/build/', '*.lst'), ...moves]);
    const trees = (of: TestRepo) => of.git('log', '--format=%s %T', 'main', 'side', 'v1').split('\n').sort();
    expect(trees(repo)).toEqual(trees(peer));
    expect(filesOf(repo)).toEqual(['app/debug/debug.c', 'app/fw.c', 'main.c', 'side.c']);
    expect(repo.read('app/fw.c')).toBe('two\n');
    // No longer tracked, it goes along with its folder, as under git mv.
    expect(repo.read('app/x.lst')).toBe('1');
  });

  test('drops emptied commits, keeps committers and files on disk, and a second run changes nothing', async () => {
    const repo = project();
    repo.commit('empty from the start');
    const [refs, committers] = [repo.refs(), repo.git('log', '--format=%s %cn %cd').split('\n')];
    const rules: Rule[] = [remove('build/'), { kind: 'ignore', lines: [] }];
    await clean(repo, rules);
    expect(repo.git('log', '--format=%s %cn %cd').split('\n')).toEqual(committers.filter((c) => !c.startsWith('junk')));
    expect(repo.git('log', '--merges', '--format=%s')).toBe('merge');
    expect([repo.read('build/main.o'), repo.status()]).toEqual(['3', '']);
    expect((await clean(repo, rules)).status).toBe('unchanged');

    repo.write({ 'build/main.o': 'rebuilt' });
    await undoLast(repo);
    expect(repo.refs()).toEqual(refs);
    expect([repo.read('build/main.o'), repo.status()]).toEqual(['rebuilt', ' M build/main.o']);
  });

  test('leaves each merge its own tree, less the removed paths', async () => {
    const repo = project();
    repo.git('checkout', '-q', 'side');
    repo.commit('unwanted', { 'unwanted.c': 'no\n' });
    repo.git('checkout', '-q', 'main');
    repo.git('merge', '-q', '-s', 'ours', '-m', 'ours', 'side');
    repo.git('checkout', '-qb', 'only-output');
    repo.commit('output', { 'build/main.o': '4' });
    repo.git('checkout', '-q', 'main');
    repo.git('merge', '-q', '--no-ff', '--no-commit', 'only-output');
    repo.commit('evil', { 'main.c': 'changed in the merge\n' });
    const listings = () =>
      new Map(repo.subjects('main').map((subject) => [subject, repo.git('ls-tree', '-r', `main^{/^${subject}}`)]));
    const before = listings();
    await clean(repo, [remove('build/')]);
    expect([...listings().keys()]).toEqual(expect.arrayContaining(['merge', 'ours', 'evil']));
    for (const [subject, listing] of listings()) {
      expect(listing.split('\n')).toEqual(
        before
          .get(subject)!
          .split('\n')
          .filter((row) => !row.includes('\tbuild/')),
      );
    }
  });

  test('keeps each spelling of a name once, with core.ignoreCase on', async () => {
    const repo = TestRepo.init();
    repo.commit('one', { Readme: 'text\n', 'a.o': '1', 'B.O': '1' });
    repo.git('mv', 'Readme', 'README');
    repo.commit('two');
    repo.git('config', 'core.ignoreCase', 'true');
    await clean(repo, [remove('*.o')]);
    expect([filesOf(repo, 'HEAD~'), filesOf(repo)]).toEqual([
      ['B.O', 'Readme'],
      ['B.O', 'README'],
    ]);
  });

  test('names the commit in which a move collides, and changes nothing', async () => {
    const repo = project();
    const refs = repo.refs();
    const { blockers } = await clean(repo, [move('side.c', 'src/fw2.c')]);
    expect(blockers[0]?.message).toContain(`src/fw2.c already exists in commit ${repo.id('main').slice(0, 7)} "last"`);
    expect(codes((await clean(repo, [move('side.c', 'main.c/side.c')])).blockers)).toEqual(['move-collision']);
    expect(repo.refs()).toEqual(refs);
  });

  test('moves a folder into one of its own, once', async () => {
    const repo = project();
    await clean(repo, [move('src', 'src/app')]);
    expect(filesOf(repo)).toContain('src/app/debug/debug.c');
    expect((await clean(repo, [move('src', 'src/app')])).status).toBe('unchanged');
  });

  test('keeps a file inside a removed folder, and does not ignore it', async () => {
    const repo = TestRepo.init();
    repo.commit('one', {
      'dist/lib/f[1].a': 'lib',
      'dist/lib/f.o': '1',
      'dist/fw.hex': '1',
      '.gitignore': '*.tmp\r\n',
    });
    await clean(repo, [remove('/dist/'), { kind: 'keep', patterns: ['*.a'] }, { kind: 'ignore', lines: [] }]);
    expect(filesOf(repo)).toEqual(['.gitignore', 'dist/lib/f[1].a']);
    expect([repo.status(), repo.git('ls-files', '-ci', '--exclude-standard')]).toEqual(['', '']);
    expect(repo.read('.gitignore')).toMatch(/^\/dist\/\r\n.*\r\n\*\.tmp\r\n$/s);
  });

  test('limits a removal to a range', async () => {
    const repo = TestRepo.init();
    const ids = ['a', 'b', 'c', 'd'].map((name) => asOid(repo.commit(name, { [name]: name, key: 'secret' })));
    await clean(repo, [{ kind: 'remove', patterns: ['key'], range: { from: ids[1]!, to: ids[2]! } }]);
    expect([3, 2, 1, 0].map((n) => filesOf(repo, `HEAD~${n}`).includes('key'))).toEqual([true, false, false, true]);
  });

  test('drops a first commit that held only output, unless a tag needs it', async () => {
    const repo = TestRepo.init();
    repo.commit('output', { 'a.o': '1' });
    repo.commit('source', { 'a.c': '1' });
    const tagged = repo.copy();
    tagged.git('tag', 'v0', 'HEAD~');
    for (const each of [repo, tagged]) await clean(each, [remove('*.o')]);
    expect([repo.subjects(), tagged.subjects()]).toEqual([['source'], ['output', 'source']]);
  });

  test('reports patterns and moves that match nothing, and files left untracked', async () => {
    const { warnings } = await clean(project(), [remove('biuld/', '*.lst'), move('nowhere', 'else')]);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('"biuld/" matches no file'),
      expect.stringContaining('No commit has "nowhere"'),
      expect.stringContaining('does not cover src/x.lst'),
    ]);
  });
});

describe('injecting', () => {
  test('sorts entries as Git does and leaves no empty tree', async () => {
    const repo = TestRepo.init();
    repo.commit('one', { 'a/x': 'x', 'gone/deep/y.o': '1' });
    const peer = repo.copy();
    peer.commit('two', { 'a.b': 'b', a0: '0', gone: null });
    await clean(repo, [inject(repo, 'a.b', 'b'), inject(repo, 'a0', '0'), remove('*.o')]);
    expect(repo.id('HEAD^{tree}')).toBe(peer.id('HEAD^{tree}'));
    expect(repo.tries(['fsck', '--strict'])).toBe(true);
    expect(repo.read('a.b')).toBe('b');
  });

  test('adds where missing, from a commit on', async () => {
    const repo = TestRepo.init();
    repo.commit('a', { a: 'a' });
    const from = repo.commit('b', { b: 'b' });
    repo.commit('c', { LICENSE: 'own' });
    await clean(repo, [inject(repo, 'LICENSE', 'given', { where: 'missing', range: { from, to: null } })]);
    expect(filesOf(repo, 'HEAD~2')).toEqual(['a']);
    expect([repo.git('show', 'HEAD~:LICENSE'), repo.git('show', 'HEAD:LICENSE')]).toEqual(['given', 'own']);
  });

  test('extends a .gitignore instead of replacing it, and refuses to replace a folder', async () => {
    const repo = TestRepo.init();
    repo.commit('a', { '.gitignore': '*.tmp\n', 'src/a.c': 'a' });
    await clean(repo, [inject(repo, '.gitignore', '*.o\n*.tmp\n')]);
    expect(repo.read('.gitignore')).toBe('*.o\n\n*.tmp\n');
    expect(codes((await clean(repo, [inject(repo, 'src', 'file')])).blockers)).toEqual(['inject-collision']);
  });

  test('puts the lines in an opening commit, once', async () => {
    const repo = project();
    const rules: Rule[] = [remove('build/'), { kind: 'ignore', lines: [], opening: true }];
    await clean(repo, rules);
    expect(repo.subjects('main').slice(0, 2)).toEqual(['Add .gitignore', 'start']);
    const roots = repo.git('rev-list', '--max-parents=0', 'main', 'side', 'v1').split('\n');
    expect(roots.map((root) => filesOf(repo, root))).toEqual([['.gitignore']]);
    expect((await clean(repo, rules)).status).toBe('unchanged');
  });
});

describe('what follows', () => {
  test('tags keep their kind, tagger and message, notes follow, and was/ stays', async () => {
    const repo = project();
    repo.git('tag', 'light', 'main~');
    repo.git('-c', 'advice.nestedTag=false', 'tag', '-a', '-m', 'Outer', 'outer', 'v1');
    repo.git('branch', 'was/main');
    repo.git('config', 'notes.rewriteRef', 'refs/notes/commits');
    repo.git('notes', 'add', '-m', 'Tested on the bench');
    const format = '--format=%(refname) %(objecttype) %(type) %(tagger) %(contents)';
    const [tags, old] = [repo.git('for-each-ref', format, 'refs/tags'), repo.id('main')];
    await clean(repo, [remove('build/')]);
    expect(repo.git('for-each-ref', format, 'refs/tags')).toBe(tags);
    expect(repo.git('cat-file', 'tag', 'outer')).toContain(`object ${repo.id('v1')}`);
    expect(repo.git('rev-list', '--tags', '--not', 'main')).toBe('');
    expect([repo.id('was/main'), repo.git('notes', 'show')]).toEqual([old, 'Tested on the bench']);
  });

  test('a rewritten tag loses its signature, with a warning of harm', async () => {
    const repo = project();
    const signature = '-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n';
    const input = `object ${repo.id('main')}\ntype commit\ntag s\ntagger T <t@example.com> 1 +0000\n\nSigned\n${signature}`;
    repo.git('update-ref', 'refs/tags/s', repo.bytes(['mktag'], { input }).toString().trim());
    const { warnings } = await clean(repo, [remove('build/')]);
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'tag-signatures', harm: true }));
    expect(repo.git('cat-file', 'tag', 's')).toMatch(/\n\nSigned$/);
  });

  test('ids in messages are updated, also from another branch', async () => {
    const repo = project();
    repo.git('checkout', '-q', 'side');
    repo.commit(`Port ${repo.id('main').slice(0, 9)} and ${repo.id('side')}, not deadbeef`, { 'port.c': 'p' });
    await clean(repo, [remove('build/')]);
    expect(repo.subjects('-1')).toEqual([`Port ${repo.id('main').slice(0, 9)} and ${repo.id('side~')}, not deadbeef`]);
  });

  test('three stashes still apply, and the user is told that they hold old history', async () => {
    const repo = TestRepo.init();
    const crlf = (text: string) => text.replaceAll('\n', '\r\n');
    repo.commit('one', { 'main.c': crlf(lines()), 'a.o': '1' });
    for (const n of [1, 10, 20]) {
      repo.write({ 'main.c': crlf(lines({ [n]: 'stashed' })) });
      repo.git('stash', '-q');
    }
    const endings: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
    const { warnings } = await clean(repo, [remove('*.o'), endings]);
    expect(warnings.find(({ code }) => code === 'stashes')?.message).toContain('3 stashes');
    for (const n of [0, 1, 2]) {
      repo.git('stash', 'apply', '-q', `stash@{${n}}`);
      repo.git('commit', '-qam', 'applied');
    }
    expect(repo.git('show', 'HEAD:main.c')).toBe(lines({ 1: 'stashed', 10: 'stashed', 20: 'stashed' }).trimEnd());
  });

  test('a shallow boundary stays as it is', async () => {
    const origin = project();
    origin.commit('newest', { 'main.c': 'new' });
    const repo = TestRepo.init();
    repo.git('pull', '-q', '--depth=2', '--no-tags', origin.path, 'main');
    const boundary = repo.id('HEAD~');
    const { warnings } = await clean(repo, [remove('build/')]);
    expect([repo.id('HEAD~'), filesOf(repo).includes('build/main.o')]).toEqual([boundary, false]);
    expect(codes(warnings)).toContain('shallow');
    expect(existsSync(join(repo.path, '.git', 'shallow'))).toBe(true);
  });

  test('names and addresses become what git log shows with that mailmap', async () => {
    const repo = project();
    const text =
      '# who is who\nBench Engineer <bench@example.com> first author <AUTHOR@example.com>\nRF Engineer <user@example.com>\n';
    repo.write({ '.git/map': text });
    const shown = repo.git('-c', 'mailmap.file=.git/map', 'log', '--format=%aN %aE %ad %cN %cE %cd %T');
    await clean(repo, [{ kind: 'mailmap', corrections: parseMailmap(text, 'map') }]);
    expect(repo.git('log', '--format=%an %ae %ad %cn %ce %cd %T')).toBe(shown);
    expect(shown).toContain('Bench Engineer bench@example.com');
    expect(() => parseMailmap('\nNo Address', 'map')).toThrow('Line 2 of map');
  });
});

describe('other kinds of repository', () => {
  const rules: Rule[] = [remove('*.o'), { kind: 'ignore', lines: [] }];

  test('SHA-256, detached, with a submodule, a link and a name that is not UTF-8', async () => {
    const repo = TestRepo.init('--object-format=sha256');
    const first = repo.commit('one', { 'a.o': '1' });
    const file = blob(repo, 'x');
    const rows = [
      `100755 ${file}\tcaf\xe9.c`,
      `100644 ${file}\tcaf\xe9.o`,
      `120000 ${file}\tlink`,
      `160000 ${first}\tlib`,
    ];
    repo.bytes(['update-index', '-z', '--index-info'], { input: Buffer.from(`${rows.join('\0')}\0`, 'latin1') });
    repo.git('checkout', '-q', '--detach');
    repo.git('commit', '-qm', 'two');
    const listing = () => repo.bytes(['ls-tree', '-z', 'HEAD']).toString('latin1').split('\0');
    const before = listing();
    await clean(repo, rules);
    expect(listing().slice(1)).toEqual(before.filter((row) => !row.endsWith('.o')));
    expect(repo.id('HEAD~')).toBe(repo.id('main'));
  });

  test('staged, unstaged and untracked work stays as it is', async () => {
    const repo = TestRepo.init();
    repo.commit('one', { 'a.o': '1', 'a.c': 'a\r\n', 'b.c': 'b\r\n' });
    repo.write({ 'a.c': 'staged\r\n' });
    repo.git('add', 'a.c');
    repo.write({ 'b.c': 'unstaged\r\n', 'c.c': 'untracked' });
    const status = repo.status();
    await clean(repo, [...rules, { kind: 'line-endings', way: 'history', lines: ['* text=auto'] }]);
    expect([repo.status(), repo.read('a.c'), repo.read('b.c')]).toEqual([status, 'staged\r\n', 'unstaged\r\n']);
  });

  test('a checked-out was/ branch is not rewritten', async () => {
    const repo = project();
    repo.git('checkout', '-qb', 'was/main');
    expect(codes((await clean(repo, rules)).blockers)).toEqual(['old-history']);
  });
});
