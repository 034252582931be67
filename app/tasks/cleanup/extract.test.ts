import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ask } from '../../../e2e/repos/ask';
import { everything, fileWith, run } from '../../../e2e/repos/command';
import { openSession } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { parseReplacements } from '../../model/rules/replacements';
import type { Rule } from '../../model/rules/schema';

const content = 'a data sheet';
const sum = createHash('sha256').update(content).digest('hex');
const inLfs = `.git/lfs/objects/${sum.slice(0, 2)}/${sum.slice(2, 4)}/${sum}`;

function product() {
  const repo = TestRepo.init();
  repo.commit('Start', { 'main.c': 'main\n', 'secret.h': 'hunter2\n' });
  repo.git('tag', 'before');
  repo.commit('Add drivers', { 'drivers/spi.c': lines(), 'drivers/gone.c': 'gone\n', 'crc.c': lines({ 1: 'crc' }, 9) });
  repo.git('tag', '-a', '-m', 'First', 'v1');
  repo.commit('Only the product', { 'main.c': 'main 2\n' });
  repo.commit('Delete', { 'drivers/gone.c': null });
  repo.commit('Tidy', { drivers: null, 'lib/hal/spi.c': lines({ 2: 'hunter2' }) });
  repo.commit('Share the CRC', { 'crc.c': null, 'lib/hal/crc.c': lines({ 1: 'crc' }, 9) });
  repo.commit('Document', {
    '.gitignore': '*.o\n/secret.txt\n/lib/hal/out/\n',
    '.gitattributes': 'lib/hal/*.pdf filter=lfs -text\nother/* -text\n',
    'lib/hal/sheet.pdf': `version https://git-lfs.github.com/spec/v1\noid sha256:${sum}\nsize ${content.length}\n`,
    [inLfs]: content,
  });
  repo.write({ 'main.c': 'not committed\n' });
  return repo;
}
const everyPath = (repo: TestRepo) =>
  [...new Set(repo.git('log', '--all', '--format=', '--name-only', '--no-renames').split('\n'))].sort();

test('a folder is extracted with its past, tags, settings and LFS content, and nothing else', () => {
  const repo = product();
  const [before, library] = [everything(repo), new TestRepo(join(tempFolder(), 'hal'))];
  expect([run(repo, 'extract', 'lib/hal', library.path, '--dry-run').status, existsSync(library.path)]).toEqual([
    'ready',
    false,
  ]);
  expect(run(repo, 'extract', 'lib/hal', library.path).status).toBe('applied');
  expect(everything(repo)).toEqual(before);
  expect(everyPath(library)).toEqual(['.gitattributes', '.gitignore', 'crc.c', 'gone.c', 'sheet.pdf', 'spi.c']);
  expect(library.subjects()).toEqual(['Add drivers', 'Delete', 'Tidy', 'Document']);
  expect([library.git('tag', '-n'), library.status(), library.read(inLfs)]).toEqual([
    expect.stringMatching(/^v1 +First$/),
    '',
    content,
  ]);
  expect([library.read('.gitignore'), library.read('.gitattributes')]).toEqual([
    '*.o\n/out/\n',
    '/*.pdf filter=lfs -text\n',
  ]);
  expect(library.git('fsck', '--unreachable', '--no-reflogs')).toBe('');
});

test('clean-up rules go with an extraction, and one that keeps brings nothing from outside', async () => {
  const repo = product();
  const [session, library] = [await openSession(repo), new TestRepo(tempFolder())];
  const rules: Rule[] = [
    { kind: 'replace', list: parseReplacements('hunter2', ''), in: 'both', keepOnDisk: true },
    { kind: 'remove', patterns: ['*.c'] },
    { kind: 'keep', patterns: ['spi.c', 'main.c'] },
  ];
  const { plan } = await ask(session, 'cleanup.planExtraction', { folder: 'lib/hal', rules });
  await ask(session, 'cleanup.writeCopy', { plan, folder: library.path });
  expect(everyPath(library)).toEqual(['.gitattributes', '.gitignore', 'sheet.pdf', 'spi.c']);
  expect(library.read('spi.c')).toBe(lines({ 2: '***REMOVED***' }));
});

test('any clean-up can be written as a new repository, which holds nothing of the old', () => {
  const repo = product();
  const [before, copy] = [everything(repo), new TestRepo(tempFolder())];
  run(repo, 'cleanup', '--replace-text', fileWith('hunter2\n'), '--into', copy.path);
  expect([everything(repo), copy.subjects(), copy.git('tag')]).toEqual([before, repo.subjects(), 'before\nv1']);
  expect(copy.git('cat-file', '--batch-all-objects', '--batch')).not.toContain('hunter2');
});

test('what cannot be written is refused, and leaves nothing behind', () => {
  const [repo, parent] = [product(), tempFolder()];
  const refusal = (folder: string, target: string) => run(repo, 'extract', folder, target).error?.message;
  expect(refusal('Lib', join(parent, 'new'))).toContain('No commit has a folder "Lib"');
  expect(refusal('lib', join(repo.path, 'new'))).toContain('inside this repository');
  expect(refusal('lib', dirname(fileWith('mine')))).toContain('is not empty');
  expect(readdirSync(parent)).toEqual([]);
});

describe('nothing from outside comes along', () => {
  const [a, b] = [lines({ 1: 'a' }), 'b\n'.repeat(20)];
  function extracted(repo: TestRepo) {
    const library = new TestRepo(tempFolder());
    expect(run(repo, 'extract', 'hal', library.path).status).toBe('applied');
    return library;
  }

  test.each(['drivers', 'vendor'])('from a folder whose other files are now in %s', (place) => {
    const repo = TestRepo.init();
    repo.commit('Start', { 'drivers/a.c': a, 'drivers/b.c': b, 'drivers/nda.c': 'nda\n' });
    repo.commit('Split', { drivers: null, 'hal/a.c': a, 'hal/b.c': b, [`${place}/nda.c`]: 'nda\n' });
    const library = extracted(repo);
    expect([everyPath(library), library.subjects()]).toEqual([['a.c', 'b.c'], ['Start']]);
  });

  test('from a name that was used again, and a branch from before the move has the same layout', () => {
    const repo = TestRepo.init();
    repo.commit('Start', { 'lib/a.c': a, 'b.c': b });
    repo.git('switch', '-c', 'side');
    repo.commit('Side', { 'lib/side.c': 'side\n' });
    repo.git('switch', '-');
    repo.commit('Move', { lib: null, 'b.c': null, 'hal/a.c': a, 'hal/b.c': b });
    repo.commit('Private', { 'lib/private.c': 'private\n', 'b.c': 'private too\n' });
    const library = extracted(repo);
    expect([everyPath(library), library.subjects(), library.read('b.c')]).toEqual([
      ['a.c', 'b.c', 'side.c'],
      ['Start'],
      b,
    ]);
  });

  test('and nothing is missed of a folder that moved there, back and there again', () => {
    const repo = TestRepo.init();
    repo.commit('Start', { 'lib/a.c': a });
    repo.commit('There', { lib: null, 'hal/a.c': a });
    repo.commit('Back', { hal: null, 'lib/a.c': a });
    repo.commit('More', { 'lib/b.c': b });
    repo.commit('There again', { lib: null, 'hal/a.c': a, 'hal/b.c': b });
    expect(extracted(repo).subjects()).toEqual(['Start', 'More']);
  });
});

test.skipIf(spawnSync('git', ['lfs', 'version']).status !== 0)(
  'a copy has the real files where Git LFS is set up for this repository alone',
  () => {
    const [repo, copy] = [TestRepo.init(), new TestRepo(tempFolder())];
    repo.commit('Start', { 'sheet.pdf': content });
    repo.git('lfs', 'install', '--local');
    run(repo, 'cleanup', '--to-lfs', '*.pdf', '--into', copy.path);
    expect([copy.read('sheet.pdf'), copy.status()]).toEqual([content, '']);
  },
);

test('ignore rules that still call the folder by an earlier name come along, unless they are about its successor', () => {
  const repo = TestRepo.init();
  const earlier = '/src/drivers/out/\n/src/drivers/deleted/\n';
  repo.commit('Start', {
    'src/drivers/spi.c': lines(),
    '.gitignore': earlier,
    'src/.gitignore': '*.tmp\ndrivers/*.map\n',
  });
  repo.commit('Move', { 'src/drivers': null, 'lib/spi.c': lines() });
  repo.commit('Ignore', { '.gitignore': '/src/drivers/out/\n/src/drivers/*\n/lib/log/\n' });
  repo.commit('Move again', { lib: null, 'hal/spi.c': lines() });
  repo.commit('Ignore more', {
    '.gitignore': '/src/drivers/out/\n/src/drivers/*\n/lib/log/\n/hal/log/\n/hal/lib/gen/\n',
  });
  const library = new TestRepo(tempFolder());
  expect(run(repo, 'extract', 'hal', library.path).status).toBe('applied');
  expect(library.read('.gitignore')).toBe('/out/\n/*.map\n/log/\n/lib/gen/\n');
});
