import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { clean, filesOf, undoLast } from '../../../e2e/repos/clean';
import { type Answer, everything, filesUnder, fileWith, run } from '../../../e2e/repos/command';
import { openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { cloneOf } from '../../../e2e/repos/team';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { writeLfsContent } from '../../git/repository/lfs';
import { parseReplacements } from '../../model/rules/replacements';
import type { Rule } from '../../model/rules/schema';

const has = (...command: string[]) => spawnSync(command[0], [...command.slice(1), '--version']).status === 0;
const trees = (repo: TestRepo) => repo.git('log', '--branches', '--format=%T %B');
const stored = (repo: TestRepo, name: string) => repo.bytes(['cat-file', 'blob', name]);
const filterRepo = (repo: TestRepo, ...args: string[]) => repo.git('filter-repo', '--force', '--quiet', ...args);
const codes = ({ warnings }: Answer) => warnings.map(({ code }) => code);

describe('replacing text', () => {
  function project() {
    const repo = TestRepo.init();
    repo.commit('Use hunter2', {
      'config.h': '#define PASS "hunter2"\r\nkey=abc v1\r\nÄ ACME  inc\n',
      'logo.bin': '\0v1',
    });
    repo.git('tag', '-a', '-m', 'Ships hunter2', 'v1');
    repo.commit('More', { 'notes.txt': 'acme Inc, $1 & key=xyz\nlast\n', '.gitignore': 'hunter2.log\n' });
    return repo;
  }

  test('a line that a rule adds, and that has the text, is not added again', async () => {
    const repo = project();
    const rules: Rule[] = [
      { kind: 'ignore', lines: ['hunter2.tmp'] },
      { kind: 'replace', list: parseReplacements('hunter2==>word', 'the list'), in: 'files', keepOnDisk: false },
    ];
    expect((await clean(repo, rules)).status).toBe('ready');
    expect((await clean(repo, rules)).status).toBe('unchanged');
    expect(repo.read('.gitignore')).toBe('word.tmp\n\nword.log\n');
  });

  test
    .skipIf(!has('git', 'filter-repo'))
    .each([
      'hunter2',
      'literal:regex:x==>y\nhunter2==>$& \\1\nÄ==>A==>B',
      'glob:key=*\nglob:[A-C]CM?==>x',
      'regex:(?i)acme\\s+(?P<kind>inc)==>\\g<kind>. \\1\nregex:(?<=key=)\\S+$==>***\nregex:(?m)^l.*\\n==>',
      'regex:y*==>-\nhunter2==>hunter2.1',
    ])('gives what git filter-repo gives: %j', (list) => {
    const repo = project();
    const [peer, file] = [repo.copy(), fileWith(`${list}\n`)];
    filterRepo(peer, '--replace-text', file, '--replace-message', file);
    expect(run(repo, 'cleanup', '--replace-text', file, '--replace-message', file, '--yes').status).toBe('applied');
    expect(trees(repo)).toBe(trees(peer));
    expect(repo.git('tag', '-n9')).toBe(peer.git('tag', '-n9'));
  });

  test.each([
    ['CRLF and a mark', Buffer.from('\ufeffhunter2==>x\r\n')],
    ['UTF-16', Buffer.from('\ufeffhunter2==>x\r\n', 'utf16le')],
  ])('takes a list that was saved with %s, and never shows the value', (_, list) => {
    const repo = project();
    const [file, map] = [fileWith(list), fileWith('')];
    const args = ['--replace-text', file, '--replace-message', file, '--id-map', map];
    const said = [['--dry-run'], ['--dry-run', '--json'], []].map((more) => repo.respin(['cleanup', ...args, ...more]));
    expect(JSON.stringify([said, repo.respin(['log']), readFileSync(map, 'utf8')])).not.toContain('hunter2');
    expect(repo.git('log', '-p', '--branches', '--tags')).not.toContain('hunter2');
    expect(stored(repo, 'HEAD:config.h').toString()).toContain('"x"\r\n');
  });

  test('finds the text in old code pages and UTF-16, and names the binaries and images that keep it', () => {
    const repo = TestRepo.init();
    const records = [...Buffer.from('..пароль7..')].map(
      (byte, at) => `:0100${at.toString(16).padStart(2, '0')}00${byte.toString(16)}00\r\n`,
    );
    const inEach = (text: string) => ({
      'cp1251.c': iconv.encode(`// да ${text}\n`, 'windows-1251'),
      'sjis.c': iconv.encode(`// 日本 ${text}\n`, 'shift_jis'),
      'wide.rc': Buffer.from(`\ufeff${text}\r\n`, 'utf16le'),
      'fw.hex': records.join(''),
      'fw.bin': '\0пароль7',
    });
    repo.commit('first', inEach('пароль7'));
    const list = fileWith('пароль7==>нет\n');
    const refused = run(repo, 'cleanup', '--replace-text', list);
    expect([refused.error?.code, refused.warnings[0].message]).toEqual([
      'needs-consent',
      expect.stringContaining('fw.bin and fw.hex'),
    ]);
    expect(codes(run(repo, 'cleanup', '--replace-text', list, '--remove', 'fw.*', '--dry-run'))).not.toContain(
      'text-in-binary',
    );
    run(repo, 'cleanup', '--replace-text', list, '--yes');
    for (const [path, content] of Object.entries(inEach('нет')))
      expect(stored(repo, `HEAD:${path}`), path).toEqual(Buffer.from(content));
  });

  test('leaves the real text on disk, in a folder that moves too, unless told otherwise', async () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'src/config.h': lines({ 1: 'hunter2' }), 'src/main.c': 'a\n' });
    repo.write({ 'src/config.h': lines({ 1: 'hunter2', 9: 'mine' }) });
    const [before, list] = [everything(repo), fileWith('hunter2==>x\n')];
    expect(codes(run(repo, 'cleanup', '--replace-text', list, '--move', 'src:fw'))).toContain('real-text-on-disk');
    expect([repo.read('fw/config.h'), repo.status()]).toEqual([lines({ 1: 'hunter2', 9: 'mine' }), ' M fw/config.h']);
    await undoLast(repo);
    expect(everything(repo)).toEqual(before);
    run(repo, 'cleanup', '--replace-text', list, '--replace-on-disk');
    expect(repo.read('src/config.h')).toBe(lines({ 1: 'x', 9: 'mine' }));
  });

  test('finds a text with an accent in Windows-1252, and replaces it once', () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'a.c': Buffer.from('// pässwort\n', 'latin1') });
    run(repo, 'cleanup', '--replace-text', fileWith('pässwort==>no pässwort\n'));
    expect(stored(repo, 'HEAD:a.c').toString('latin1')).toBe('// no pässwort\n');
  });

  test('takes the text out of a staged version, while the disk keeps it', async () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'config.h': lines({ 1: 'hunter2' }) });
    repo.write({ 'config.h': lines({ 1: 'hunter2', 9: 'staged' }) });
    repo.git('add', '.');
    const before = everything(repo);
    run(repo, 'cleanup', '--replace-text', fileWith('hunter2==>x\n'));
    expect(stored(repo, ':config.h').toString()).toBe(lines({ 1: 'x', 9: 'staged' }));
    expect(repo.read('config.h')).toBe(lines({ 1: 'hunter2', 9: 'staged' }));
    await undoLast(repo);
    expect(everything(repo)).toEqual(before);
  });

  test('does not promise the real text to a file that the plan edits too', () => {
    const repo = TestRepo.init();
    const base = repo.commit('first', { 'a.h': 'hunter2\n' });
    repo.commit('second', { 'b.h': lines({ 1: 'hunter2' }) });
    repo.write({ 'b.h': lines({ 1: 'hunter2', 9: 'fix' }) });
    const file = fileWith('');
    run(repo, 'absorb', base, '--dry-run', '--save-plan', file);
    const rules = [{ kind: 'replace', list: parseReplacements('hunter2', ''), in: 'files', keepOnDisk: true }];
    const plan = fileWith(JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), rules }));
    const { warnings } = run(repo, 'apply', plan, '--dry-run');
    expect(warnings.filter(({ code }) => code.startsWith('real-text')).map(({ message }) => message)).toEqual([
      expect.stringContaining('the real text stays in a.h.'),
      expect.stringContaining('edits change b.h too'),
    ]);
  });

  test('says where else the text stays, without quoting it', () => {
    const repo = project();
    const id = writeLfsContent(repo.gitPath('lfs/objects'), Buffer.from('hunter2'));
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${id}\nsize 7\n`;
    repo.commit('Third', { 'keys/hunter2.txt': 'a', 'data.csv': pointer });
    repo.git('branch', 'try-hunter2');
    const { warnings } = run(repo, 'cleanup', '--replace-text', fileWith('hunter2\n'), '--into', tempFolder());
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('The text is also in data.csv.'),
      'The text stays in 2 messages, 1 file or folder name and 1 branch or tag name, which no rule changes.',
    ]);
  });

  test('takes the text out of the copy of a tag that a merge holds', () => {
    const repo = TestRepo.init();
    const [first, second] = [repo.commit('first', { a: '1' }), repo.commit('second', { a: '2' })];
    const who = 'A <a@example.com> 1 +0000';
    const tag = `object ${second}\n type commit\n tag v1\n tagger ${who}\n \n Ships hunter2`;
    const merge = `tree ${repo.id('HEAD^{tree}')}\nparent ${first}\nparent ${second}\nauthor ${who}\ncommitter ${who}\nmergetag ${tag}\n\nMerge\n`;
    repo.git('reset', repo.git('hash-object', '-w', '-t', 'commit', fileWith(merge)));
    expect(run(repo, 'cleanup', '--replace-message', fileWith('hunter2\n')).status).toBe('applied');
    expect(repo.git('cat-file', 'commit', 'HEAD')).not.toContain('hunter2');
  });

  test('a bad pattern gets its line, and an endless one is given up', () => {
    const repo = TestRepo.init();
    const tip = repo.commit('first', { 'a.c': `${'a'.repeat(60)}!` });
    const refusal = (list: string) => run(repo, 'cleanup', '--replace-text', fileWith(list)).error?.message;
    expect(refusal('fine\nregex:(hunter2\n')).toMatch(/^Line 2 of \S+ cannot be used: unterminated group\.$/);
    expect(refusal('regex:a==>\\1\n')).toContain('a group that the expression does not have');
    expect(refusal('regex:(a+)+b\n')).toMatch(/Stopped at a\.c in commit \w+\. A pattern was given up/);
    expect(repo.id('HEAD')).toBe(tip);
  });

  test('a saved plan says that it holds the text', () => {
    const args = ['cleanup', '--replace-text', fileWith('hunter2\n'), '--dry-run', '--save-plan', fileWith('')];
    expect(project().respin(args).stderr).toContain('holds the text that it replaces');
  });
});

test.skipIf(!has('git', 'filter-repo'))(
  'removing by size gives what git filter-repo gives, and leaves the file on disk',
  () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'a.c': 'a', 'exact.bin': 'x'.repeat(2048), 'capture.csv': 'x'.repeat(2049) });
    repo.commit('only the capture', { 'capture.csv': 'y'.repeat(5000) });
    const peer = repo.copy();
    filterRepo(peer, '--strip-blobs-bigger-than', '2K');
    expect(run(repo, 'cleanup', '--larger-than', 'big').error?.code).toBe('usage');
    run(repo, 'cleanup', '--larger-than', '2K');
    expect([trees(repo), repo.status()]).toEqual([trees(peer), '?? capture.csv']);
  },
);

describe('removing a file', () => {
  test('names its earlier names and its copies', () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'boot.pem': lines(), 'app.c': 'a\n', 'empty.c': '' });
    repo.commit('renamed and edited', { 'boot.pem': null, 'old/sign.pem': lines({ 3: 'x' }), 'old/none': '' });
    repo.commit('moved', { old: null, 'keys/sign.pem': lines({ 3: 'x' }), 'keys/none': '' });
    repo.commit('copied', { 'backup.txt': lines({ 3: 'x' }) });
    const named = run(repo, 'cleanup', '--remove', 'keys/').warnings.find(({ code }) => code === 'other-names');
    expect(named?.message).toMatch(/: backup.txt, boot.pem, old\/none and old\/sign.pem\.$/);
  });

  test('puts no broad pattern into .gitignore', async () => {
    const repo = TestRepo.init();
    repo.commit('first', { 'a.c': 'a', 'b.h': 'b', 'c.lst': 'c' });
    await clean(repo, [
      { kind: 'remove', patterns: ['*', '*.h', '*.lst'] },
      { kind: 'keep', patterns: ['a.c'] },
      { kind: 'ignore', lines: [] },
    ]);
    expect(repo.read('.gitignore')).toBe('*.lst\n');
  });
});

describe.skipIf(!has('clang-format'))('formatting', () => {
  const command = 'clang-format --assume-filename={path}';
  function project() {
    const repo = TestRepo.init();
    repo.commit('first', {
      '.clang-format': 'IndentWidth: 8\n',
      'it’s $(odd).c': 'int  a ;\n',
      'main.c': 'int f(){\nint  a;\nreturn a;}\n',
    });
    repo.commit('only layout', { 'main.c': 'int f() {\nint a;\nreturn a;\n}\n' });
    repo.commit('second', { 'main.c': 'int f(){\nint  a;\nreturn a+1;}\n' });
    return repo;
  }

  test('gives every version as the program prints it, on disk too, and blame survives', () => {
    const repo = project();
    run(repo, 'cleanup', '--format', `*.c=${command}`);
    expect([repo.subjects(), repo.status(), repo.read('it’s $(odd).c')]).toEqual([['first', 'second'], '', 'int a;\n']);
    expect(repo.read('main.c')).toBe('int f() {\n        int a;\n        return a + 1;\n}\n');
    expect(repo.git('blame', '--line-porcelain', 'main.c').match(/(?<=^summary ).*/gm)).toEqual([
      'first',
      'first',
      'second',
      'first',
    ]);
  });

  test('runs once for each version, and from a saved plan only with consent', () => {
    const repo = project();
    const [log, plan] = [fileWith(''), fileWith('')];
    const runs = () => readFileSync(log, 'utf8').length;
    run(repo, 'cleanup', '--format', `*.c=printf x >>"${log}"; clang-format`, '--dry-run', '--save-plan', plan);
    expect(runs()).toBe(4);
    expect([run(repo, 'apply', plan).error?.code, run(repo, 'apply', plan, '--dry-run').error?.code, runs()]).toEqual([
      'needs-consent',
      'needs-consent',
      4,
    ]);
    expect([run(repo, 'apply', plan, '--yes').status, runs()]).toEqual(['applied', 8]);
  });

  test.each([
    ['clang-format --no-such-flag', /^Stopped at main.c in commit \w+ "first"\. .* ended with 1\. .*no-such-flag/],
    ['exit 0', /printed nothing/],
  ])('%s names the file and the commit, and changes nothing', (bad, said) => {
    const repo = project();
    const before = everything(repo);
    expect(run(repo, 'cleanup', '--format', `main.c=${bad}`).error?.message).toMatch(said);
    expect(everything(repo)).toEqual(before);
  });

  test('is ended by a cancel, and runs nothing for a plan that only says so', async () => {
    const repo = project();
    const session = await openSession(repo);
    const started = join(tempFolder(), 'started');
    const slow = `printf x >"${started}"; sleep 600`;
    const plan = {
      ...(await planAfter(session, repo, null)),
      rules: [{ kind: 'format', patterns: ['*.c'], command: slow }],
    };
    expect([(await preview(session, plan)).blockers[0].code, existsSync(started)]).toEqual([
      'command-needs-consent',
      false,
    ]);
    await ask(session, 'cleanup.allowCommand', { command: slow });
    const controller = new AbortController();
    const previewing = session.preview(plan, { signal: controller.signal });
    await expect.poll(() => existsSync(started)).toBe(true);
    controller.abort();
    await expect(previewing).rejects.toMatchObject({ name: 'AbortError' });
  });
});

test.skipIf(!has('git', 'lfs'))(
  'moving files to Git LFS gives what git lfs migrate gives, and the real files stay',
  async () => {
    const repo = TestRepo.init();
    repo.commit('first', { '.gitattributes': '*.c text\n', 'docs/a b.pdf': 'PDF\0one', 'empty.pdf': '', 'a.c': 'a\n' });
    repo.commit('second', { 'docs/a b.pdf': 'PDF\0two' });
    expect(run(repo, 'cleanup', '--to-lfs', '*.pdf').error?.code).toBe('no-lfs');
    repo.git('lfs', 'install', '--local');
    const peer = repo.copy();
    peer.git('lfs', 'migrate', 'import', '--yes', '--everything', '--include=*.pdf');
    const before = everything(repo);
    run(repo, 'cleanup', '--to-lfs', '*.pdf');
    expect(trees(repo)).toBe(trees(peer));
    expect(filesUnder(repo.gitPath('lfs/objects'))).toEqual(filesUnder(peer.gitPath('lfs/objects')));
    expect([repo.read('docs/a b.pdf'), repo.status()]).toEqual(['PDF\0two', '']);
    await undoLast(repo);
    expect(everything(repo)).toEqual(before);
  },
);

test.skipIf(!has('git', 'filter-repo')).each([
  ['lib:.', '--path-rename', 'lib/:'],
  ['.:firmware', '--to-subdirectory-filter', 'firmware'],
])('the top folder in a move: %s', (move, ...args) => {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': 'a', 'lib/b.c': 'b', 'lib/sub/c.c': 'c' });
  repo.commit('second', { 'lib/b.c': 'bb' });
  const peer = repo.copy();
  filterRepo(peer, ...args);
  run(repo, 'cleanup', '--move', move);
  expect([trees(repo), filesUnder(repo.path), repo.status()]).toEqual([trees(peer), filesUnder(peer.path), '']);
});

test('replaced text and Git LFS reach a colleague’s own commits, and freeing space forgets the text', async () => {
  const first = TestRepo.init();
  first.commit('first', { 'config.h': lines({ 1: '#define PASS "hunter2"' }), 'a.pdf': 'PDF\0a' });
  first.commit('second', { 'main.c': 'main\n' });
  const server = cloneOf(first.path, 'Server', '--bare');
  const [ann, bob] = [cloneOf(server.path, 'Ann'), cloneOf(server.path, 'Bob')];
  for (const repo of [ann, bob]) for (const way of ['clean', 'smudge']) repo.git('config', `filter.lfs.${way}`, 'cat');
  bob.commit('Try hunter2', { 'test.c': 'login("hunter2");\n', 'b.pdf': 'PDF\0b' });
  run(ann, 'cleanup', '--yes', '--replace-text', fileWith('hunter2\n'), '--replace-on-disk', '--to-lfs', '*.pdf');
  ann.git('push', '-qf', 'origin', 'main');

  const caught = bob.respin(['catch-up', '--yes', '--json']);
  expect([caught.code, bob.subjects('origin/main..')]).toEqual([0, ['Try ***REMOVED***']]);
  expect(bob.git('log', '-p', 'main')).not.toContain('hunter2');
  expect(bob.git('show', 'HEAD:b.pdf')).toMatch(/^version https:/);
  expect(Object.values(filesUnder(bob.gitPath('lfs/objects')))).toEqual(['PDF\0a', 'PDF\0b']);

  const journal = () => JSON.stringify(filesUnder(ann.gitPath('respin')));
  expect(journal()).toContain('hunter2');
  await ask(await openSession(ann), 'space.free', { deleting: [] });
  expect(journal()).not.toContain('hunter2');
});

test('a file that a replacement makes larger is not taken for a large one', () => {
  const repo = TestRepo.init();
  repo.commit('first', { 'a.c': `${'x'.repeat(1020)}pw\n`, 'big.c': 'y'.repeat(1025) });
  run(repo, 'cleanup', '--larger-than', '1K', '--replace-text', fileWith('pw\n'));
  expect([filesOf(repo), repo.git('show', 'HEAD:a.c').length]).toEqual([['a.c'], 1033]);
});
