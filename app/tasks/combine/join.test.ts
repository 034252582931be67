import { readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { apply, openSession, planAfter, preview } from '../../../e2e/repos/engine';
import { lines, tempFolder, TestRepo } from '../../../e2e/repos/test-repo';
import { reverse } from '../../engine/apply/undo';
import type { Session } from '../../engine/session';
import { importCopies, splice } from '../../hosts/cli/combine-run';
import { proposeOrder } from '../../model/combine/copy-order';
import { asOid } from '../../model/git/oid';
import type { Rule } from '../../model/rules/schema';
import { readCopy, withCopies } from './copies';
import { readOlder } from './older';
import { suggestJoin } from './suggest-join';

const trees = (repo: TestRepo, revision = 'main') => repo.git('log', '--reverse', '--format=%T', revision).split('\n');
const objects = (repo: TestRepo) => readdirSync(join(repo.path, '.git'), { recursive: true }).sort();

function twoRepositories(folder = '') {
  const older = TestRepo.init();
  older.commit('Start', { [`${folder}main.c`]: lines(), [`${folder}build/main.o`]: 'object' });
  older.git('tag', '-a', '-m', 'First', 'v1');
  older.commit('Tune', { [`${folder}main.c`]: lines({ 1: 'tuned' }) });
  older.git('tag', 'v2');
  const newer = TestRepo.init();
  newer.commit('Import', { 'main.c': lines({ 1: 'tuned' }), 'build/main.o': 'object' });
  newer.git('branch', 'side');
  newer.commit('Extend', { 'main.c': lines({ 1: 'tuned', 9: 'extended' }) });
  newer.git('tag', '-a', '-m', 'Second', 'v2');
  return { older, newer };
}

async function spliceRule(session: Session, source: string): Promise<Rule> {
  const { older, at } = await readOlder(session, source, {});
  return { kind: 'splice', older, branch: older.current, at, move: null, dropRepeat: false };
}

describe('splice', () => {
  test('keeps trees and committers, brings tags, writes nothing elsewhere, and is undone', async () => {
    const { older, newer } = twoRepositories();
    const [refs, untouched, wanted] = [newer.refs(), objects(older), [...trees(older), ...trees(newer)]];
    const committers = newer.git('log', '--format=%cn %cd');
    const session = await openSession(newer);
    const own = objects(newer);
    await splice(session, older.path, { dryRun: true });
    expect(objects(newer)).toEqual(own);

    const report = await splice(session, older.path, {});
    expect(report.warnings?.map(({ code }) => code)).toEqual(['tag-clash']);
    expect(trees(newer)).toEqual(wanted);
    expect(newer.git('log', '-2', '--format=%cn %cd')).toBe(committers);
    expect(['v1', 'older/v2', 'side^', 'v2^{}'].map((name) => newer.id(name))).toEqual([
      older.id('v1'),
      older.id('main'),
      older.id('main'),
      newer.id('main'),
    ]);
    expect([newer.git('remote'), newer.status(), newer.git('fsck', '--strict'), objects(older)]).toEqual([
      '',
      '',
      '',
      untouched,
    ]);
    await expect(splice(session, older.path, {})).rejects.toMatchObject({ code: 'shared-history' });
    await reverse(session.repository, 1, 'undo');
    expect(newer.refs()).toEqual(refs);
  });

  test('takes the older repository by its URL', async () => {
    const { older, newer } = twoRepositories();
    await splice(await openSession(newer), pathToFileURL(older.path).href, {});
    expect([newer.subjects(), newer.git('remote')]).toEqual([['Start', 'Tune', 'Import', 'Extend'], '']);
  });

  test('suggests the join and the move, and blame crosses both', async () => {
    const { older, newer } = twoRepositories('old/Panel.X/');
    const at = older.id('main');
    older.commit('Afterthought', { 'old/Panel.X/main.c': 'abandoned\n' });
    const session = await openSession(newer);
    await readOlder(session, older.path, {});
    const suggestion = await suggestJoin(session.repository, asOid(older.id('main')), asOid(newer.id('main')), {});
    expect(suggestion).toMatchObject({ best: at, move: { from: 'old/Panel.X', to: '' } });

    const report = await splice(session, older.path, { at: 'v2', move: true, dropRepeat: true });
    expect(report.warnings?.map(({ code }) => code)).toContain('not-spliced');
    expect(newer.subjects('main')).toEqual([
      'Start',
      'Tune',
      'Move the project from old/Panel.X/ to the top folder',
      'Extend',
    ]);
    expect(newer.git('blame', '-L1,1', '--porcelain', 'main.c').slice(0, 40)).toBe(at);
    expect(newer.git('log', '--follow', '--format=%s', 'main.c')).toMatch(/Start$/);
  });

  test('a draft with a bundle, copies and a clean-up outlives its sources and a restart', async () => {
    const { older, newer } = twoRepositories();
    const folder = tempFolder();
    older.git('bundle', 'create', '-q', join(folder, 'old.bundle'), '--branches', '--tags');
    const first = await openSession(newer);
    const rules: Rule[] = [
      await spliceRule(first, join(folder, 'old.bundle')),
      { kind: 'remove', patterns: ['build/'] },
    ];
    const copy = await readCopy(first.repository, copyOf(folder, 'v0', { 'main.c': 'first\n' }), {});
    await first.drafts.save(await withCopies(first, { ...(await planAfter(first, newer, null)), rules }, [copy]));
    rmSync(folder, { recursive: true });

    const session = await openSession(newer);
    const applied = await apply(session, session.drafts.load('refs/heads/main')!);
    expect(newer.subjects('main')).toEqual(['v0', 'Start', 'Tune', 'Import', 'Extend']);
    expect([applied.commitsBefore, applied.commitsAfter]).toEqual([2, 5]);
    expect(newer.git('log', '--branches', '--tags', '--format=', '--name-only')).not.toContain('build');
    expect([newer.id('v1^{}'), newer.read('build/main.o')]).toEqual([newer.id('main~3'), 'object']);
  });

  test('refuses bad sources by their cause', async () => {
    const { newer } = twoRepositories();
    const other = TestRepo.init('--object-format=sha256');
    other.commit('Start');
    const session = await openSession(newer);
    const sources = [
      tempFolder(),
      join(newer.path, 'main.c'),
      join(newer.path, 'build'),
      newer.copy().path,
      other.path,
      TestRepo.init().path,
      `file://${tempFolder()}/none`,
    ];
    const codes = await Promise.all(sources.map((source) => readOlder(session, source, {}).catch(({ code }) => code)));
    expect(codes).toEqual([
      'not-a-repository',
      'not-a-repository',
      'same-repository',
      'shared-history',
      'hash-formats',
      'no-commits',
      'unreachable',
    ]);
  });
});

function copyOf(parent: string, name: string, files: Record<string, string>, time = 1_400_000_000): string {
  const folder = new TestRepo(join(parent, name));
  folder.write(files);
  for (const path of Object.keys(files)) utimesSync(join(folder.path, path), time, time);
  return folder.path;
}

/** Git writes the zip file. */
function zipOf(files: Record<string, string>, prefix: string): string {
  const repo = TestRepo.init();
  repo.commit('Files', files);
  const file = join(tempFolder(), 'panel v10.zip');
  repo.git('archive', `--prefix=${prefix}`, '-o', file, 'HEAD');
  return file;
}

describe('import', () => {
  const project = {
    'nbproject/project.xml': '<type>com.microchip.mplab.nbide.embedded.makeproject</type>',
    'nbproject/configurations.xml': '<configurationDescriptor/>',
  };

  test('fills an empty repository from a folder and a zip file', async () => {
    const repo = TestRepo.init();
    const junk = { 'build/default/production/main.p1': 'x', 'lib/.git/HEAD': 'x' };
    const folder = copyOf(tempFolder(), 'panel v9', { ...project, ...junk, 'main.c': 'nine\n' });
    const zip = zipOf({ ...project, 'main.c': 'ten\n' }, 'panel/');
    // The user ran "git init" in the latest copy.
    repo.write({ 'main.c': 'ten\n' });
    const session = await openSession(repo);
    const copies = [await readCopy(session.repository, zip, {}), await readCopy(session.repository, folder, {})];
    expect(proposeOrder(copies).map(({ name }) => name)).toEqual(['panel v9', 'panel v10']);
    expect(copies[1]?.leftOut.map(({ path }) => path).sort()).toEqual(['build/default/production/main.p1', 'lib/.git']);

    expect((await importCopies(session, [folder, zip], {})).status).toBe('applied');
    expect(repo.git('log', '--reverse', '--format=%s %at %ct')).toMatch(
      /^panel v9 1400000000 1400000000\npanel v10 15000/,
    );
    expect([repo.git('ls-files').split('\n'), repo.status()]).toEqual([['main.c', ...Object.keys(project).sort()], '']);
    expect((await importCopies(session, [folder], {})).error?.code).toBe('imported-already');
    await reverse(session.repository, 1, 'undo');
    expect([repo.tries(['rev-parse', '--verify', 'HEAD']), repo.read('main.c')]).toEqual([false, 'ten\n']);
  });

  test('goes in front of a history, and leaves an unrelated branch alone', async () => {
    const { newer } = twoRepositories();
    const pages = newer.git('commit-tree', '-m', 'Pages', 'main^{tree}');
    newer.git('branch', 'pages', pages);
    const before = trees(newer);
    const session = await openSession(newer);
    const copy = await readCopy(session.repository, copyOf(tempFolder(), 'old', { 'a.c': 'a\n' }), {});
    const plan = await withCopies(session, await planAfter(session, newer, null), [copy]);
    expect((await preview(session, plan)).finalChanges).toEqual([]);
    await apply(session, plan);
    expect([trees(newer), newer.id('pages')]).toEqual([[copy.tree, ...before], pages]);
  });

  test('refuses an empty folder, and a zip file that escapes, is too large or is none', async () => {
    const { repository } = await openSession(TestRepo.init());
    const altered = (edit: (bytes: Buffer) => Buffer): string => {
      const file = zipOf({ 'a.c': lines({}, 500) }, 'xx/');
      writeFileSync(file, edit(readFileSync(file)));
      return file;
    };
    const escaping = altered((bytes) => Buffer.from(bytes.toString('latin1').replaceAll('xx/', '../'), 'latin1'));
    const huge = altered((bytes) => (bytes.writeUInt32LE(2e9, bytes.lastIndexOf('PK\x01\x02') + 24), bytes));
    await expect(readCopy(repository, escaping, {})).rejects.toThrow(/leads out of its folder/);
    await expect(readCopy(repository, huge, {})).rejects.toThrow(/more than 1 GB/);
    await expect(
      readCopy(
        repository,
        altered(() => Buffer.from('text')),
        {},
      ),
    ).rejects.toMatchObject({ code: 'bad-zip' });
    await expect(readCopy(repository, tempFolder(), {})).rejects.toThrow(/holds no files/);
  });
});
