import { expect, test } from 'vitest';
import { clean, diagnose, filesOf, inSession, undoLast } from '../../../e2e/repos/clean';
import { tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { isReversible, readJournal } from '../../engine/journal/journal';
import { emptyPlan } from '../../engine/plans/create';
import { writeSample } from '../sample/write-sample';
import { Cleaner } from './cleaner';
import { freeSpace, measureSpace } from './space';

const marker = '<type>com.microchip.mplab.nbide.embedded.makeproject</type>';

async function sample() {
  const repo = new TestRepo(tempFolder());
  await writeSample(repo.path);
  return repo;
}

test('the recommended rules clean the sample, touch no file on disk, and have nothing to do a second time', async () => {
  const repo = await sample();
  const disk = () =>
    repo.bytes(['hash-object', '--no-filters', '--stdin-paths'], { input: files.join('\n') }).toString();
  const files = filesOf(repo).filter((name) => !name.startsWith('.git'));
  const [refs, bytes] = [repo.refs(), disk()];
  const { warnings } = await clean(repo, 'recommended');

  const ever = repo.git('log', '--branches', '--tags', '--format=', '--name-only', '--no-renames').split('\n');
  expect(ever.filter((path) => /^(build|dist|nbproject\/(private|Makefile))|\.lst$/.test(path))).toEqual([
    'dist/lib/swrmath.a',
  ]);
  expect(ever).toEqual(expect.arrayContaining(['release/panel0862.hex', 'Makefile', 'nbproject/configurations.xml']));
  expect(repo.git('ls-files', '--eol', '*.c', '*.h')).not.toContain('i/crlf');
  expect([disk(), repo.status(), repo.git('ls-files', '-ci', '--exclude-standard')]).toEqual([bytes, '', '']);
  expect(warnings.map(({ code }) => code)).toContain('tagged-image');
  expect((await clean(repo, 'recommended')).status).toBe('unchanged');
  await undoLast(repo);
  expect([repo.refs(), disk(), repo.status()]).toEqual([refs, bytes, '']);
});

test('output from before the project file counts; what arrives after the project has left does not', async () => {
  const repo = TestRepo.init();
  repo.commit('early', { 'build/early.o': '1' });
  repo.commit('project', { 'nbproject/project.xml': marker, 'build/early.o': '2' });
  repo.commit('moved', { nbproject: null, build: null, 'fw/nbproject/project.xml': marker });
  repo.commit('again', { 'build/early.o': '1', 'build/settings.ini': 'by hand' });
  const { findings, paths, tools } = await diagnose(repo);
  expect(tools).toEqual([{ name: 'MPLAB X', folders: ['', 'fw/'] }]);
  expect(findings.map(({ section, paths }) => [section, paths])).toEqual([
    ['remove', ['build/early.o']],
    ['kept', ['build/settings.ini']],
  ]);
  const life = {
    path: 'build/early.o',
    spans: [
      [0, 1],
      [3, 3],
    ],
    changes: [0, 1],
    bytes: 2,
    current: true,
  };
  expect(paths[0]).toEqual(life);
});

test('reports missing sources, ignored files, versioned names and paths that Windows cannot have', async () => {
  const repo = TestRepo.init();
  const listing = '<itemPath>Main.c</itemPath><itemPath>lcd.c</itemPath><itemPath>../outside.c</itemPath>';
  const project = { 'nbproject/project.xml': marker, 'nbproject/configurations.xml': listing };
  repo.commit('one', { ...project, 'main.c': 'm', 'fw0861.c': '1', 'uart1.c': 'u', 'uart2.c': 'u', 'old.tmp': 't' });
  repo.commit('two', {
    'lcd.c': 'l',
    'fw0861.c': null,
    'fw0862.c': '2',
    Makefile: 'cc fw0862.c\n',
    '.gitignore': '*.tmp\n',
  });
  const blob = repo.id('HEAD:main.c');
  const odd = ['aux.c', 'a:b.svg', 'MAIN.c'].map((name) => `100644 blob ${blob}\t${name}`);
  const tree = repo.bytes(['mktree'], { input: [repo.git('ls-tree', 'HEAD'), ...odd, ''].join('\n') });
  repo.git('branch', 'odd', repo.git('commit-tree', '-p', 'HEAD', '-m', 'odd', tree.toString().trim()));

  const { reports, findings } = await diagnose(repo);
  const items = (id: string) => reports.find((report) => report.id === id)?.items;
  expect(items('missing')).toMatchObject([{ path: 'lcd.c', spans: [[0, 0]] }]);
  expect(items('ignored')).toMatchObject([{ path: 'old.tmp' }]);
  expect(items('windows')?.map(({ path }) => path)).toEqual(['MAIN.c', 'a:b.svg', 'aux.c', 'main.c']);
  expect(items('largest')?.[0]?.path).toBe('nbproject/configurations.xml');
  expect(findings).toMatchObject([
    {
      section: 'rename',
      recommended: false,
      paths: ['fw0861.c', 'fw0862.c'],
      why: expect.stringContaining('Makefile'),
    },
  ]);
});

test('a rule that matches nearly everything shows its scale, and only a separate, final step deletes anything', async () => {
  const repo = await sample();
  const [old, commits] = [repo.id('master'), Number(repo.git('rev-list', '--count', '--all'))];
  const rules = [{ kind: 'remove' as const, patterns: ['*', '!Makefile'] }];
  const { before, after, dropped } = await inSession(repo, async (session) => {
    const { refs } = await session.snapshot();
    const plan = { ...emptyPlan(refs.current, refs.head), rules };
    return Cleaner.of(session.previewer.rewriter).summary(plan, refs, await session.preview(plan), {});
  });
  expect([before.commits, before.files, after.files]).toEqual([commits, filesOf(repo).length, 1]);
  await clean(repo, rules);
  expect([after.commits, dropped.length]).toEqual([
    repo.subjects('--branches', '--tags').length,
    commits - after.commits,
  ]);
  repo.git('reflog', 'expire', '--expire=now', '--all');
  repo.git('gc', '-q', '--prune=now');
  expect(repo.tries(['cat-file', '-e', old])).toBe(true);

  await inSession(repo, ({ repository }) => freeSpace(repository, []));
  expect([repo.tries(['cat-file', '-e', old]), repo.tries(['fsck', '--strict'])]).toEqual([false, true]);
  expect(await inSession(repo, async ({ repository }) => readJournal(repository).some(isReversible))).toBe(false);
});

test('freeing space names what still holds the old history, and spares stashes and remote-tracking branches', async () => {
  const repo = await sample();
  repo.git('branch', 'was/master');
  repo.git('update-ref', 'refs/remotes/origin/master', 'master~');
  for (const text of ['one', 'two']) {
    repo.write({ 'lcd.c': text });
    repo.git('stash', '-q');
  }
  const stashes = repo.git('stash', 'list', '--format=%H');
  await clean(repo, 'recommended');
  repo.git('update-ref', 'refs/remotes/origin/fresh', 'master');
  await inSession(repo, async ({ repository }) => {
    expect((await measureSpace(repository)).holders).toEqual([
      { name: 'refs/heads/was/master', kind: 'old-history' },
      { name: 'refs/remotes/origin/master', kind: 'remote' },
      { name: 'stash@{0}', kind: 'stash' },
      { name: 'stash@{1}', kind: 'stash' },
    ]);
    await expect(freeSpace(repository, ['refs/heads/devel'])).rejects.toThrow('not a branch of old history');
    await freeSpace(repository, ['refs/heads/was/master']);
    expect((await measureSpace(repository)).holders.map(({ kind }) => kind)).toEqual(['remote', 'stash', 'stash']);
  });
  expect([repo.git('stash', 'list', '--format=%H'), repo.tries(['fsck', '--strict'])]).toEqual([stashes, true]);
});
