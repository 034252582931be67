import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { inSession } from '../../e2e/repos/clean';
import { fileWith } from '../../e2e/repos/command';
import { apply, openSession, planAfter } from '../../e2e/repos/engine';
import { tempFolder, TestRepo } from '../../e2e/repos/test-repo';
import { readIntent } from '../apply/intent';
import { readJournal } from '../journal/journal';
import { reverse } from '../journal/undo';
import { fileNameFor } from '../plan/drafts';
import { loadPlan } from '../plan/saved';
import { readReviewSettings } from '../review/settings';
import { homeFolder } from './home';
import { repositoryFolder } from './repository-folder';
import { readSettings } from './settings';

// Files as version 1 wrote them. They never change: a later Respin must go on reading them.
const fixture = (name: string): string =>
  readFileSync(new URL(`../../e2e/fixtures/stored/${name}-1.json`, import.meta.url), 'utf8');

/** The repository that the fixtures are about. Its clock is fixed, and so are its ids. */
function repository(): TestRepo {
  vi.stubEnv('RESPIN_HOME', tempFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const repo = TestRepo.init();
  repo.commit('base', { 'main.c': 'base\n' });
  repo.commit('wip', { 'main.c': 'wip\n' });
  repo.commit('add adc', { 'adc.c': 'adc\n' });
  return repo;
}

const branch = 'refs/heads/main';
const inGit = (session, ...path) => join(session.repository.location.commonDir, 'respin', ...path);
const formats = {
  plan: [(session) => inGit(session, 'plan.json'), (session, file) => loadPlan(session.repository.store, file)],
  draft: [
    (session) => join(session.drafts.folder, `${fileNameFor(branch)}.json`),
    (session) => session.drafts.load(branch),
  ],
  journal: [(session) => inGit(session, 'journal', '1.json'), (session) => readJournal(session.repository)[0]],
  pending: [(session) => inGit(session, 'pending.json'), (session) => readIntent(session.repository)],
  settings: [() => join(homeFolder(), 'settings.json'), readSettings],
  review: [
    (session) => join(repositoryFolder(session.repository.location), 'review.json'),
    (session) => readReviewSettings(session.repository.location),
  ],
};

function put(session, name, content): string {
  const file = formats[name][0](session);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}

test.each(Object.keys(formats))('%s: version 1 is read; a newer or damaged one is explained and kept', async (name) => {
  const session = await openSession(repository());
  const read = async (content) => formats[name][1](session, put(session, name, content));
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
    const file = formats[name][0](session);
    await expect(read(text)).rejects.toMatchObject({ code, message: expect.stringContaining(file) });
    const kept = readdirSync(dirname(file), { withFileTypes: true }).filter((entry) => entry.isFile());
    expect(kept.map((entry) => readFileSync(join(dirname(file), entry.name), 'utf8'))).toContain(text);
  }
});

test('a stored plan gives the commits that it gave then, and a stored journal entry undoes them', async () => {
  const repo = repository();
  const [session, before] = [await openSession(repo), repo.refs()];
  await apply(session, await loadPlan(session.repository.store, fileWith(fixture('plan'))));
  expect(repo.id('HEAD')).toBe(JSON.parse(fixture('journal')).effects[0].to);
  put(session, 'journal', fixture('journal'));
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
