import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unusedParts } from '../../e2e/fixtures/unused-parts';
import { inSession } from '../../e2e/repos/clean';
import { fileWith } from '../../e2e/repos/command';
import { apply, openSession, planAfter } from '../../e2e/repos/engine';
import { tempFolder, TestRepo } from '../../e2e/repos/test-repo';
import { readIntent } from '../engine/apply/intent';
import { reverse } from '../engine/apply/undo';
import { readJournal } from '../engine/journal/journal';
import { operationSchema } from '../engine/journal/schema';
import { loadPlan, savedSchema } from '../engine/plans/saved';
import { loadProfiles, profileFolder } from '../firmware/profiles';
import { fileNameFor, repositoryFolder } from '../git/repository/repository-folder';
import { asOid } from '../model/git/oid';
import { stepId } from '../model/plan/graph';
import { readRepositoryRecord } from '../tasks/browse/moved-repository';
import { BuildCache } from '../tasks/build/cache';
import { readTicks } from '../tasks/cleanup/ticks';
import { openFile, type OpenFile } from '../tasks/edit/conflicts/editing';
import { Workspace } from '../tasks/edit/files/workspace';
import { readReviewSettings } from '../tasks/review/settings';
import { homeFolder } from './home';
import { place, readPanes, rememberPanes } from './remembered';
import { readSettings } from './settings';

// Files as version 1 wrote them. They never change: a later Respin must go on reading them.
const fixture = (name: string): string =>
  readFileSync(new URL(`../../e2e/fixtures/stored/${name}-1.json`, import.meta.url), 'utf8');

/** The repository that the fixtures are about. Its clock is fixed, and so are its ids. */
function repository(): TestRepo {
  vi.stubEnv('RESPIN_HOME', tempFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  return (built ??= build()).copy();
}

let built: TestRepo | undefined;

function build(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': 'base\n' });
  repo.commit('wip', { 'main.c': 'wip\n' });
  repo.commit('add adc', { 'adc.c': 'adc\n' });
  return repo;
}

const branch = 'refs/heads/main';
const inGit = (session, ...path) => join(session.repository.location.commonDir, 'respin', ...path);
const inOwnFolder = (name) => (session) => join(repositoryFolder(session.repository.location), name);
const workspace = (session) => new Workspace(session, branch, stepId('new-1'));
const tree = asOid('4b825dc642cb6eb9a060e54bf8d69288fbee4904');

/** The conflict editor's view of a file, whose half-done work is stored. */
function conflictIn(session) {
  const [base, placed, applied] = ['base\n', 'placed\n', 'applied\n'].map((text) => ({
    mode: '100644',
    oid: session.repository.store.write('blob', Buffer.from(text)),
  }));
  const source = { file: { path: 'main.c', base, placed, applied }, options: {}, tree: null, disk: null };
  return openFile(session, source, { chosen: null, answer: null, hunkAnswers: [] }) as Promise<OpenFile>;
}

/** Where each lies, and how it is read. */
const formats = {
  plan: [(session) => inGit(session, 'plan.json'), (session, file) => loadPlan(session.repository.store, file)],
  draft: [
    (session) => join(session.drafts.folder, `${fileNameFor(branch)}.json`),
    (session) => session.drafts.load(branch),
  ],
  journal: [(session) => inGit(session, 'journal', '1.json'), (session) => readJournal(session.repository)[0]],
  pending: [(session) => inGit(session, 'pending.json'), (session) => readIntent(session.repository)],
  settings: [() => join(homeFolder(), 'settings.json'), readSettings],
  review: [inOwnFolder('review.json'), (session) => readReviewSettings(session.repository.location)],
  repository: [inOwnFolder('repository.json'), (session) => readRepositoryRecord(session.repository.location)],
  work: [
    async (session) => join(session.drafts.folder, 'conflicts', `${(await conflictIn(session)).id}.json`),
    async (session) => (await conflictIn(session)).work,
  ],
  ticks: [
    (session) => join(session.drafts.folder, 'cleanup', 'ticks.json'),
    (session) => ({ version: 1, lastOperation: 0, ...readTicks(session) }),
  ],
  workspace: [
    (session) => join(dirname(workspace(session).folder), 'record.json'),
    // Which rewrites the record with what it has read.
    async (session, file) => (await workspace(session).taken([]), JSON.parse(readFileSync(file, 'utf8'))),
  ],
};

function put(file, content): string {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

test.each(Object.keys(formats))('%s: version 1 is read; a newer or damaged one is explained and kept', async (name) => {
  const session = await openSession(repository());
  const file = await formats[name][0](session);
  const read = async (content) => formats[name][1](session, put(file, content));
  const good = fixture(name);
  const { content: _, ...fields } = JSON.parse(good);
  expect(await read(good)).toMatchObject(fields);
  expect(await read(Buffer.from(`\ufeff${good.replaceAll('\n', '\r\n')}`, 'utf16le'))).toMatchObject(fields);

  for (const [code, text] of [
    ['newer-format', good.replace('"version": 1', '"version": 2')],
    ['damaged-file', good.slice(0, good.length / 2)],
    ['damaged-file', ''],
    ['damaged-file', '[]'],
  ]) {
    await expect(read(text)).rejects.toMatchObject({ code, message: expect.stringContaining(file) });
    const kept = readdirSync(dirname(file), { withFileTypes: true }).filter((entry) => entry.isFile());
    expect(kept.map((entry) => readFileSync(join(dirname(file), entry.name), 'utf8'))).toContain(text);
  }
});

test.each([
  ['plan', savedSchema],
  ['journal', operationSchema],
])('the fixture with every kind of thing in a %s is read without loss, and lacks no kind', (name, schema) => {
  const stored = JSON.parse(fixture(`every-kind-of-${name}`));
  expect(schema.parse(stored)).toEqual(stored);
  expect(unusedParts(schema, stored)).toEqual([]);
});

test('a plan that was saved as UTF-16, in either byte order, reads the same', async () => {
  const { store } = (await openSession(repository())).repository;
  const text = fixture('plan').replace('channel', 'Größe 频道');
  const little = (): Buffer => Buffer.from(`\ufeff${text}`, 'utf16le');
  const plan = await loadPlan(store, fileWith(text));
  for (const bytes of [little(), little().swap16()]) expect(await loadPlan(store, fileWith(bytes))).toEqual(plan);
});

test('a slip in a plan, or a legacy code page, is named rather than passed over', async () => {
  const { store } = (await openSession(repository())).repository;
  const misspelled = fileWith(fixture('plan').replace('"message"', '"mesage"'));
  await expect(loadPlan(store, misspelled)).rejects.toThrow('steps.1.mesage: there is no such field');
  const legacy = fileWith(Buffer.from(fixture('plan').replace('channel', 'Größe'), 'latin1'));
  await expect(loadPlan(store, legacy)).rejects.toThrow('is not Unicode text');
  put(join(homeFolder(), 'settings.json'), Buffer.from(fixture('settings').replace('Projects', 'Geräte'), 'latin1'));
  expect(readSettings).toThrow('another encoding than UTF-8');
});

const cache = () => new BuildCache(join(homeFolder(), 'builds'));
test.each([
  ['window', 'window.json', place.read, place.write],
  ['panes', 'panes.json', readPanes, rememberPanes],
  [
    'build',
    `builds/${tree}/d05aa2a15fb3c40efeeb03be.json`,
    () => cache().get(tree, 'make'),
    (value) => cache().set(tree, 'make', value, true),
  ],
])(
  '%s is only a convenience: a damaged one starts afresh, and a newer one is left alone',
  (name, path, read, write) => {
    repository();
    const file = put(join(homeFolder(), path), fixture(name));
    const stored = JSON.parse(fixture(name));
    const value = stored.value ?? stored;
    expect(read()).toEqual(value);
    put(file, '{');
    write(value);
    expect(read()).toEqual(value);
    const newer = fixture(name).replace('"version": 1', '"version": 2');
    put(file, newer);
    write(value);
    expect([read() ?? {}, readFileSync(file, 'utf8')]).toEqual([{}, newer]);
  },
);

test("a user's profile of version 1 is read, and a newer one is explained", async () => {
  repository();
  const file = put(join(profileFolder(), 'own.json'), fixture('profile'));
  expect((await loadProfiles()).at(-1)).toMatchObject(JSON.parse(fixture('profile')));
  put(file, fixture('profile').replace('"version": 1', '"version": 2'));
  await expect(loadProfiles()).rejects.toThrow('it is for a newer Respin');
});

test('a stored plan gives the commits that it gave then, and a stored journal entry undoes them', async () => {
  const repo = repository();
  const [session, before] = [await openSession(repo), repo.refs()];
  await apply(session, await loadPlan(session.repository.store, fileWith(fixture('plan'))));
  expect(repo.id('HEAD')).toBe(JSON.parse(fixture('journal')).effects[0].to);
  put(inGit(session, 'journal', '1.json'), fixture('journal'));
  await reverse(session.repository, 1, 'undo');
  expect([repo.refs(), repo.status()]).toEqual([before, '']);
});

test('content that no draft needs goes after a month', async () => {
  const repo = repository();
  await inSession(repo, async (session) => {
    const [needed, unneeded, recent] = ['needed', 'unneeded', 'recent'].map((text) =>
      session.keepContent(Buffer.from(text)),
    );
    const fileOf = (oid) => join(session.drafts.folder, 'content', oid);
    const rules = [{ kind: 'inject', path: 'a', content: needed, where: 'always' } as const];
    await session.drafts.save({ ...(await planAfter(session, repo, null)), rules });
    for (const oid of [needed, unneeded]) utimesSync(fileOf(oid), 1e9, 1e9);
    session.drafts.discard('refs/heads/other');
    expect([needed, unneeded, recent].map((oid) => existsSync(fileOf(oid)))).toEqual([true, false, true]);
  });
});
