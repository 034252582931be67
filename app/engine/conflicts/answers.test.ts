import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { lines, TestRepo, type Files } from '../../../e2e/repos/test-repo';
import { questionOf } from '../../model/conflict/choices';
import {
  applyEdit,
  blockTexts,
  chooseEverywhere,
  openDocument,
  type MergeDocument,
} from '../../model/conflict/document';
import { parseMergeOptions } from '../../model/conflict/merge-options';
import type { Resolution } from '../../model/conflict/schema';
import { asOid } from '../../model/git/oid';
import { moveSteps } from '../../model/plan/move';
import { trackAgain, untrack } from '../../model/plan/patches';
import type { Plan } from '../../model/plan/schema';
import type { StepConflict } from '../../model/preview/types';
import { answerAsOriginal } from '../../tasks/edit/conflicts/as-original';
import { finishFile, openFile } from '../../tasks/edit/conflicts/editing';
import { createPlan } from '../plans/create';
import { moveOnto } from '../plans/rescope';
import { Session } from '../session';

const sessions: Session[] = [];
afterEach(() => Promise.all(sessions.splice(0).map((session) => session.close())));

async function open(repo: TestRepo, start: string) {
  const session = await Session.open(repo.path, true);
  sessions.push(session);
  const branch = repo.git('symbolic-ref', 'HEAD');
  const plan = await createPlan(session.repository, branch, asOid(repo.id('HEAD')), asOid(repo.id(start)));
  const preview = async (tried: Plan) => (await session.preview(tried)).preview;
  const git = async (...args: string[]) => (await session.repository.store.git()).text(args);
  const onto = (name: string) => moveOnto(session.repository, plan, asOid(repo.id(name)));

  async function edit(conflict: StepConflict, work: (document: MergeDocument) => MergeDocument): Promise<Resolution> {
    const source = { file: conflict.files[0]!, options: {}, tree: null, disk: null };
    const file = await openFile(session, source, { chosen: null, answer: null, hunkAnswers: [] });
    if (typeof file === 'string') throw new Error(file);
    const texts = blockTexts(work(openDocument(file.regions)));
    return {
      key: conflict.key,
      ...(await finishFile(session, source, { encoding: file.encoding, texts, mode: '100644' })),
    };
  }
  return { session, plan, preview, git, onto, edit };
}

type Change = Files | ((repo: TestRepo) => void);

/** `main` and the checked-out `topic` each make one change to `base`. */
function diverged(base: Change, placed: Change, applied: Change): TestRepo {
  const repo = TestRepo.init();
  const commit = (message: string, change: Change) => {
    if (typeof change === 'function') change(repo);
    repo.commit(message, typeof change === 'function' ? {} : change);
  };
  commit('base', base);
  repo.git('branch', 'topic');
  commit('placed', placed);
  repo.git('checkout', '-q', 'topic');
  commit('applied', applied);
  return repo;
}

const withResolutions = (plan: Plan, ...resolutions: Resolution[]): Plan => ({ ...plan, resolutions });

describe('each kind of conflict gets plain choices', () => {
  const text = lines();
  const link = (target: string) => (repo: TestRepo) => {
    repo.write({ f: null });
    symlinkSync(target, join(repo.path, 'f'));
  };
  const script = (content: string) => (repo: TestRepo) => {
    repo.write({ f: content });
    chmodSync(join(repo.path, 'f'), 0o755);
  };
  const submodule = (digit: string) => (repo: TestRepo) => {
    mkdirSync(join(repo.path, 'f'), { recursive: true });
    repo.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},f`);
  };
  const cases: [string, Change, Change, Change, Record<string, string>][] = [
    ['modify/delete', { f: text }, { f: null }, { f: 'new\n' }, { 'Delete the file': '', 'Keep the file': '100644 f' }],
    [
      'rename/delete',
      { f: text },
      { f: null },
      { f: null, g: text },
      { 'Delete the file': '', 'Keep the file': '100644 g' },
    ],
    [
      'rename/rename',
      { f: text },
      { f: null, a: text },
      { f: null, b: text },
      { 'Call it a': '100644 a', 'Call it b': '100644 b', 'Keep both names': '100644 a,100644 b' },
    ],
    [
      'file/folder',
      {},
      { f: 'file\n' },
      { 'f/in': text },
      { 'Keep the file': '100644 f', 'Keep the folder': '100644 f/in', 'Keep both': '100644 f.file,100644 f/in' },
    ],
    [
      'folder-rename',
      { 'a/f': text },
      { a: null, 'b/f': text },
      { 'a/g': 'g\n' },
      {
        'Put it at b/g': '100644 b/f,100644 b/g',
        'Leave it at a/g': '100644 a/g,100644 b/f',
        'Delete the file': '100644 b/f',
      },
    ],
    [
      'mode',
      {},
      script(text),
      { f: text },
      { 'Make it executable': '100755 f', 'Keep it an ordinary file': '100644 f' },
    ],
    ['file/link', {}, link('x'), { f: text }, { 'Keep the link': '120000 f', 'Keep the file': '100644 f' }],
    [
      'submodule',
      submodule('1'),
      submodule('2'),
      submodule('3'),
      { 'Use its commit 2222222': '160000 f', 'Use its commit 3333333': '160000 f' },
    ],
  ];

  test.each(cases)('%s', async (kind, base, placed, applied, expected) => {
    const { onto, preview, git } = await open(diverged(base, placed, applied), 'main');
    const plan = await onto('main');
    const [conflict] = (await preview(plan)).steps[0]!.conflicts;
    expect(conflict?.kind).toBe(kind);
    const outcomes: Record<string, string> = {};
    for (const { title, answer } of questionOf(conflict!).choices) {
      const { tip } = await preview(withResolutions(plan, { key: conflict!.key, answer }));
      outcomes[title] = (await git('ls-tree', '-r', '--format=%(objectmode) %(path)', tip!)).replaceAll('\n', ',');
    }
    expect(outcomes).toEqual(expected);
  });

  test.each([
    ['add/add', {}, { f: 'a\n' }, { f: 'b\n' }],
    ['binary', { f: '\0' }, { f: '\0a' }, { f: '\0b' }],
    ['symlink', link('x'), link('y'), link('z')],
    ['content', script('a\n'), script('b\n'), script('c\n')],
  ] as [string, Change, Change, Change][])('%s: a side keeps its blob and mode', async (kind, ...changes) => {
    const repo = diverged(...changes);
    for (const key of ['core.fileMode', 'core.symlinks']) repo.git('config', key, 'false');
    const { onto, preview, git } = await open(repo, 'main');
    const plan = await onto('main');
    const [conflict] = (await preview(plan)).steps[0]!.conflicts;
    expect(conflict?.kind).toBe(kind);
    for (const { side, answer } of questionOf(conflict!).choices) {
      const { tip } = await preview(withResolutions(plan, { key: conflict!.key, answer }));
      expect(await git('ls-tree', tip!)).toBe(repo.git('ls-tree', side === 'placed' ? 'main' : 'topic'));
    }
  });
});

describe('the same conflict is not asked twice', () => {
  async function answeredThenMoved(later: Record<number, string>, work: (document: MergeDocument) => MergeDocument) {
    const repo = diverged({ f: lines() }, { f: lines({ 5: 'placed' }) }, { f: lines({ 5: 'applied' }) });
    repo.git('checkout', '-q', '-b', 'later', 'main');
    repo.commit('later', { f: lines({ 5: 'placed', ...later }) });
    repo.git('checkout', '-q', 'topic');
    const { onto, preview, git, edit } = await open(repo, 'main');
    const resolution = await edit((await preview(await onto('main'))).steps[0]!.conflicts[0]!, work);
    const { status, tip } = await preview(withResolutions(await onto('later'), resolution));
    return status === 'ready' ? `${await git('show', `${tip}:f`)}\n` : status;
  }
  const both = (document: MergeDocument) => chooseEverywhere(document, 'placed-first');
  const bothAndMore = (document: MergeDocument) =>
    applyEdit(both(document), { startLine: 0, startColumn: 0, endLine: 0, endColumn: 6, text: 'typed' });

  test('when other lines of the file have changed', async () => {
    expect(await answeredThenMoved({ 15: 'later' }, both)).toBe(lines({ 5: 'placed\napplied', 15: 'later' }));
  });

  test('and what was typed outside the conflict comes along', async () => {
    expect(await answeredThenMoved({ 15: 'later' }, bothAndMore)).toBe(
      lines({ 1: 'typed', 5: 'placed\napplied', 15: 'later' }),
    );
  });

  test('but it is asked when that no longer fits, or its own lines differ', async () => {
    expect(await answeredThenMoved({ 1: 'later' }, bothAndMore)).toBe('conflicts');
    expect(await answeredThenMoved({ 5: 'other' }, both)).toBe('conflicts');
  });
});

describe('swapped commits', () => {
  async function swapped() {
    const repo = TestRepo.init();
    repo.commit('base', { f: lines(), other: '0\n' });
    repo.commit('first', { f: lines({ 5: 'first' }) });
    repo.commit('second', { f: lines({ 5: 'second' }) });
    repo.commit('third', { f: lines({ 5: 'second', 15: 'third' }), other: '3\n' });
    const opened = await open(repo, 'HEAD~3');
    return { ...opened, repo, plan: moveSteps(opened.plan, [opened.plan.steps[1]!.id], 0) };
  }

  test('can finish as the original did, at the second conflict only', async () => {
    const { repo, session, plan, preview, git } = await swapped();
    const range = await session.previewer.walks.range(plan.scope.tip, plan.scope.start);
    const original = (n: number) =>
      answerAsOriginal(session.previewer.mergerFor(plan.mergeOptions), plan, range, (oid) => oid, plan.steps[n]!.id, [
        'f',
      ]);
    expect(await original(0)).toBeNull();
    const first: Resolution = {
      key: (await preview(plan)).steps[0]!.conflicts[0]!.key,
      answer: { kind: 'side', side: 'applied' },
    };
    const { key } = (await preview(withResolutions(plan, first))).steps[1]!.conflicts[0]!;
    const { status, tip } = await preview(withResolutions(plan, first, { key, answer: (await original(1))!.answer }));
    expect([status, await git('rev-parse', `${tip}^{tree}`)]).toEqual(['ready', repo.id('HEAD^{tree}')]);
  });

  test('untracking a file settles it for every later step, and leaves it on disk', async () => {
    const { session, plan, preview, git } = await swapped();
    const { id } = plan.steps[0]!;
    const untracked = untrack(plan, id, ['f']);
    expect([(await preview(plan)).status, trackAgain(untracked, id, 'f')]).toEqual(['conflicts', plan]);
    const outcome = await session.preview(untracked);
    expect(outcome.preview.status).toBe('ready');
    expect(await git('ls-tree', '--name-only', outcome.preview.tip!)).toBe('other');
    expect(outcome.leaveOnDisk).toEqual(['f']);
  });
});

describe('merge options give what git rebase gives', () => {
  const crlf = (text: string) => text.replaceAll('\n', '\r\n');
  const clash: Change[] = [
    { f: lines(), b: '\0' },
    { f: lines({ 2: 'p', 9: 'p' }), b: '\0p' },
    { f: lines({ 9: 'a', 18: 'a' }), b: '\0a' },
  ];
  const spaced: Change[] = [{ f: lines() }, { f: lines({ 5: 'line   5' }) }, { f: lines({ 5: 'five', 9: 'line  9' }) }];
  const normalised: Change[] = [
    { f: crlf(lines()) },
    { f: lines(), '.gitattributes': 'f text\n' },
    { f: crlf(lines({ 5: 'a' })) },
  ];
  const renamed: Change[] = [{ f: lines() }, { f: null, g: lines() }, { f: lines({ 5: 'a' }) }];
  const apart: Change[] = [{ f: lines() }, { f: lines({ 2: 'p' }) }, { f: lines({ 18: 'a' }) }];
  const nested: Change[] = [
    { f: lines(), g: 'g\n' },
    { f: null, g: null, 'lib/f': lines(), 'lib/g': 'g\n' },
    { h: 'h\n' },
  ];

  test.each([
    ['', 'ours', clash],
    ['', 'theirs', clash],
    [
      '',
      'theirs',
      [
        { f: 'a\n', g: 'a\n' },
        { f: null, g: 'b\n' },
        { f: 'c\n', g: 'c\n' },
      ],
    ],
    ['', 'ignore-space-change', spaced],
    ['', 'ignore-all-space', clash],
    ['', 'renormalize', normalised],
    ['', 'no-renames', renamed],
    ['resolve', '', apart],
    ['resolve', '', clash],
    ['ours', '', clash],
    ['subtree', '', nested],
  ] as [string, string, [Change, Change, Change]][])('-s %j -X %j', async (strategy, flag, changes) => {
    const repo = diverged(...changes);
    const { onto, preview, git } = await open(repo, 'main');
    const mergeOptions = parseMergeOptions(strategy ? [strategy] : [], flag ? [flag] : []);
    const { steps, tip } = await preview({ ...(await onto('main')), mergeOptions });
    const oracle = repo.copy();
    const clean = oracle.tries([
      'rebase',
      ...(strategy ? ['-s', strategy] : []),
      ...(flag ? ['-X', flag] : []),
      'main',
    ]);
    expect(steps[0]!.conflicts.map(({ path }) => path).join('\n')).toBe(
      oracle.git('diff', '--name-only', '--diff-filter=U'),
    );
    if (clean) expect(await git('rev-parse', `${tip}^{tree}`)).toBe(oracle.id('HEAD^{tree}'));
  });

  test('the last strategy wins, and unknown words are refused', () => {
    expect(parseMergeOptions(['ours', 'recursive'], ['theirs'])).toEqual({ flags: ['theirs'] });
    expect(() => parseMergeOptions(['best'], [])).toThrow('"best" is unknown');
    expect(() => parseMergeOptions([], ['mine'])).toThrow('"-X mine" is not an option');
  });

  test('the editor cuts its hunks under the same options', async () => {
    const repo = diverged(
      { f: crlf(lines()) },
      { f: lines({ 5: 'p' }), '.gitattributes': 'f text\n' },
      { f: crlf(lines({ 5: 'a' })) },
    );
    const { session, onto, preview } = await open(repo, 'main');
    for (const flag of ['renormalize', 'ignore-cr-at-eol']) {
      const options = { flags: [flag] };
      const { files, input } = (await preview({ ...(await onto('main')), mergeOptions: options })).steps[0]!
        .conflicts[0]!;
      const source = { file: files[0]!, options, tree: input.placed, disk: null };
      const file = await openFile(session, source, { chosen: null, answer: null, hunkAnswers: [] });
      expect(typeof file === 'string' ? file : file.regions.filter(({ kind }) => kind === 'conflict')).toMatchObject([
        { placed: 'p\n' },
      ]);
    }
  });
});

test.each(['c', 'hex'])(
  'after the name of a .%s file that both sides renamed, its content is asked about',
  async (ext) => {
    // The images differ in lines that are far apart, so Git would mix them with no marker.
    const [ours, theirs] = [lines({ 5: 'placed' }), lines({ [ext === 'c' ? 5 : 15]: 'applied' })];
    const [old, a, b] = ['f', 'a', 'b'].map((name) => `${name}.${ext}`) as [string, string, string];
    const repo = diverged({ [old]: lines() }, { [old]: null, [a]: ours }, { [old]: null, [b]: theirs });
    const { preview, git, onto } = await open(repo, 'HEAD~');
    const plan = await onto('main');
    const conflictsOf = async (resolutions: Resolution[]) =>
      (await preview({ ...plan, resolutions })).steps[0]!.conflicts;
    const [rename] = await conflictsOf([]);
    const named = { key: rename!.key, answer: questionOf(rename!).choices[0]!.answer };
    const [, content] = await conflictsOf([named]);
    expect(content).toMatchObject({ kind: 'content', path: a, answer: null });
    const resolutions: Resolution[] = [named, { key: content!.key, answer: { kind: 'side', side: 'applied' } }];
    const { tip, status } = await preview({ ...plan, resolutions });
    expect([status, await git('ls-tree', '--name-only', tip!), `${await git('show', `${tip}:${a}`)}\n`]).toEqual([
      'ready',
      a,
      theirs,
    ]);
  },
);
