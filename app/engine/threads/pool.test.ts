import { Script } from 'node:vm';
// These need dist/thread.cjs, which `npm test` builds first.
import { afterEach, expect, test, vi } from 'vitest';
import { clean, undoLast } from '../../../e2e/repos/clean';
import { importCommits } from '../../../e2e/repos/crafted';
import { openSession, planAfter } from '../../../e2e/repos/engine';
import { TestRepo } from '../../../e2e/repos/test-repo';
import { ObjectStore } from '../../git/objects/store';
import { behaviourOf } from '../../model/rules/kinds';
import { toLf } from '../../model/rules/kinds/line-endings';
import type { Rule } from '../../model/rules/schema';
import { Cleaner } from '../../tasks/cleanup/cleaner';
import { Converter } from './converter';
import { ConverterPool } from './pool';

const endings: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
const replace: Rule = {
  kind: 'replace',
  list: [
    { how: 'literal', find: 'hunter2', with: 'PASSWORD' },
    { how: 'regex', find: 'step (\\d+)', with: 'stage \\1' },
  ],
  in: 'files',
  keepOnDisk: false,
};

afterEach(() => vi.restoreAllMocks());

/** 1,000 versions of sources, among files of every kind that the rules treat apart. */
function history(...options: string[]) {
  const repo = TestRepo.init(...options);
  const source = (file: number, step: number) => `// hunter2\r\n${`int f${file};\r\n`.repeat(150)}// step ${step}\r\n`;
  const commits: Record<string, string>[] = Array.from({ length: 50 }, (_, step) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`d${n % 4}/f${n >> 1}-${n % 3}.c`, source(n, step)])),
  );
  const odd = { 'stray.txt': 'a\r\nb\rc', 'double.txt': 'a\r\r\n', 'controls.txt': '\x01\x02\r\n', 'lf.txt': 'a\n' };
  Object.assign(commits[0], odd, { 'key.bin': '\0hunter2\r\n', 'app.hex': ':00000001FF\r\n', empty: '' });
  Object.assign(commits[20], { '.gitattributes': 'forced/* text\nraw/* -text\n', 'raw/same.c': source(0, 20) });
  for (const [name, text] of Object.entries(odd)) commits[10][`forced/${name}`] = text;
  importCommits(repo, 'main', commits);
  repo.write({ '.git/info/attributes': '* -text\n' });
  repo.git('checkout', '-qf', 'main');
  repo.write({ '.git/info/attributes': null });
  return repo;
}

const withoutThreads = () => vi.spyOn(ConverterPool.prototype, 'add').mockImplementation(() => undefined);

test.each([
  ['line endings', [endings], 'sha1'],
  ['text and line endings', [replace, endings], 'sha256'],
])('threads give the commits that the engine gives alone, and spare it the reading: %s', async (_, rules, format) => {
  const repo = history(`--object-format=${format}`);
  const [alone, old] = [repo.copy(), repo.id('HEAD')];
  const reads = vi.spyOn(ObjectStore.prototype, 'blob');
  const preview = await clean(repo, rules);
  expect(reads.mock.calls.length).toBeLessThan(50);
  repo.git('fsck', '--strict', '--full');
  expect(repo.git('ls-files', '--eol', 'd0')).not.toContain('i/crlf');

  withoutThreads();
  expect((await clean(alone, rules)).warnings).toEqual(preview.warnings);
  expect(reads.mock.calls.length).toBeGreaterThan(2000);
  expect(repo.id('HEAD')).toBe(alone.id('HEAD'));
  await undoLast(repo);
  expect(repo.id('HEAD')).toBe(old);
});

test('the report on line endings is the same, and the preview then converts nothing again', async () => {
  const repo = history();
  const report = async () => {
    const session = await openSession(repo);
    return { session, found: await Cleaner.of(session.previewer.rewriter).endings(await session.snapshot(), [], {}) };
  };
  const { session, found } = await report();
  expect(found.leftAlone.map(({ path }) => path)).toEqual(expect.arrayContaining(['stray.txt', 'raw/same.c']));
  const added = withoutThreads();
  await session.preview({ ...(await planAfter(session, repo, 'HEAD')), rules: [endings] });
  expect(added.mock.calls.length).toBeLessThan(10);
  expect((await report()).found).toEqual(found);
});

test('the proof refuses a wrong result from a thread', async () => {
  const repo = history();
  const { results } = ConverterPool.prototype;
  vi.spyOn(ConverterPool.prototype, 'results').mockImplementation(async function (this: ConverterPool) {
    const all = await results.call(this);
    const [one, other] = all.filter(([{ path }]) => path.startsWith('d1/')).map(([, converted]) => converted);
    one.result = other.result;
    return all;
  });
  expect((await clean(repo, [endings])).blockers[0]).toMatchObject({ code: 'proof-failed' });
});

test('what a thread expects comes from the proof, whatever the rule gives', async () => {
  const repo = TestRepo.init();
  repo.commit('one', { 'crlf.c': 'a\r\n', 'lf.c': 'a\n' });
  const { store } = (await openSession(repo)).repository;
  const converter = new Converter(store.share(), { ...toLf, rule: { ...toLf.rule, convert: () => 'b\n' } });
  const task = { blob: repo.id('HEAD:crlf.c'), path: 'crlf.c', treatment: 'auto', proofTreatment: 'guessed' };
  const [converted] = await converter.convert([task]).finally(() => converter.close());
  expect(converted?.expected).toBe(repo.id('HEAD:lf.c'));
  expect(converted?.result).not.toBe(converted?.expected);
});

test('after a cancel, and where threads cannot work, the result is the same', async () => {
  const repo = history();
  const session = await openSession(repo);
  const plan = { ...(await planAfter(session, repo, 'HEAD')), rules: [endings] };
  const cancel = new AbortController();
  const progress = ({ doing }) => doing === 'Converting files' && cancel.abort();
  await expect(session.preview(plan, { signal: cancel.signal, progress })).rejects.toMatchObject({
    name: 'AbortError',
  });
  const { preview } = await session.preview(plan);
  expect(preview.status).toBe('ready');

  const { share } = ObjectStore.prototype;
  const broken = vi.spyOn(ObjectStore.prototype, 'share').mockImplementation(function (this: ObjectStore) {
    return { ...share.call(this), packFolder: `${share.call(this).packFolder}-missing` };
  });
  expect((await clean(repo, [endings])).moves).toEqual(preview.moves);
  expect(broken).toHaveBeenCalled();
  repo.git('fsck', '--strict', '--full');
});

test('a pattern that is given up is tried on no further file, and the refusal names the one to blame', async () => {
  const repo = TestRepo.init();
  const files = (folder: string, text: string) =>
    Object.fromEntries(Array.from({ length: 10 }, (_, n) => [`${folder}/${n}.c`, `${text} ${n}\n`]));
  importCommits(repo, 'main', [files('a/b/c', 'quick'), files('slow', 'endless')]);
  repo.git('checkout', '-qf', 'main');
  const session = await openSession(repo);
  const list = [{ how: 'regex', find: 'endless', with: 'x' }] as const;
  const rule: Rule = { ...replace, list: [...list] };
  // Stands in for the clock, so that the test need not wait.
  let timeouts = 0;
  vi.spyOn(Script.prototype, 'runInContext').mockImplementation((context) => {
    const result = JSON.stringify(context.work());
    if (!result.startsWith('"x ')) return context.work();
    timeouts++;
    throw Object.assign(new Error('Late'), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
  });

  const plan = await planAfter(session, repo, 'HEAD');
  const [blocker] = (await session.preview({ ...plan, rules: [rule] })).preview.blockers;
  expect(blocker.message).toContain(`Stopped at slow/0.c in commit ${repo.id('HEAD').slice(0, 7)}`);
  expect(timeouts).toBe(1);

  const converter = new Converter(session.repository.store.share(), behaviourOf(rule).change);
  const tasks = Object.keys(files('slow', '')).map((path) => ({
    blob: repo.id(`HEAD:${path}`),
    path,
    treatment: 'text',
    proofTreatment: 'text',
  }));
  await expect(converter.convert(tasks).finally(() => converter.close())).rejects.toMatchObject({
    code: 'slow-pattern',
  });
  expect(timeouts).toBe(2);

  const rules: Rule[] = [{ kind: 'remove', patterns: ['slow/'] }, rule];
  expect((await session.preview({ ...plan, rules })).preview.blockers).toEqual([]);
});
