import { expect, test } from 'vitest';
import { filesOf } from '../../../e2e/repos/clean';
import { apply, openSession, planAfter, preview, stepFor } from '../../../e2e/repos/engine';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import type { Side } from '../../model/conflict/schema';
import { modes } from '../../model/git/oid';
import { setAction } from '../../model/plan/edit';
import { addPatch } from '../../model/plan/patches';
import type { Patch, Plan } from '../../model/plan/schema';
import type { Rule } from '../../model/rules/schema';
import type { Session } from '../session';

const endings: Rule = { kind: 'line-endings', way: 'history', lines: ['* text=auto'] };
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const other = (edits = {}) => lines(edits).replaceAll('line', 'other');

function started(): TestRepo {
  const repo = TestRepo.init();
  repo.commit('first', { 'src/main.c': crlf(lines()), 'other.c': crlf(other()) });
  return repo;
}

function editOf(session: Session, path: string, texts: string[]): Patch {
  const [from, to] = texts.map((text) => ({ mode: modes.file, oid: session.keepContent(Buffer.from(text)) }));
  return { kind: 'edit', files: [{ path, from, to }], later: 'carry' };
}

/** With an edit of other.c in the first commit, which fits only the cleaned file. */
async function applyDetoured(session: Session, plan: Plan, rules: Rule[] = []): Promise<void> {
  const edited = addPatch(plan, plan.steps[0].id, editOf(session, 'other.c', [other(), other({ 9: 'edited' })]));
  expect((await apply(session, { ...edited, rules: [...rules, endings] })).status).toBe('ready');
}

/** Drops the commit before the last, and answers the conflict that follows while the plan has no rules. */
async function applyAnswered(repo: TestRepo, side: Side): Promise<void> {
  const session = await openSession(repo);
  const plan = setAction(await planAfter(session, repo, null), [stepFor(repo, 'HEAD~')], 'drop');
  const [{ key }] = (await preview(session, plan)).steps.flatMap(({ conflicts }) => conflicts);
  await applyDetoured(session, { ...plan, resolutions: [{ key, answer: { kind: 'side', side } }] });
  expect(repo.read('other.c')).toBe(other({ 9: 'edited' }));
}

test('an answer holds though the rules dissolve its conflict', async () => {
  const repo = started();
  repo.commit('saved with LF', { 'src/main.c': lines() });
  repo.commit('tune', { 'src/main.c': lines({ 1: 'tuned' }), 'a.c': 'a\n' });
  await applyAnswered(repo, 'placed');
  expect(repo.git('show', 'HEAD:src/main.c')).toBe(lines().trimEnd());
});

test('an answered conflict is not asked again where the rules make it another kind', async () => {
  const repo = started();
  repo.commit('attributes', { '.gitattributes': '*.a -text\n' });
  repo.commit('other attributes', { '.gitattributes': '*.b -text\n' });
  await applyAnswered(repo, 'applied');
  expect(repo.read('.gitattributes')).toBe('* text=auto\n\n*.b -text\n');
});

test('a merge just after the range of a move is no conflict', async () => {
  const repo = started();
  repo.git('switch', '-qc', 'side');
  repo.commit('side', { 'side.c': 'side\n' });
  repo.git('switch', '-q', 'main');
  repo.git('merge', '-q', '--ff-only', 'side');
  const to = repo.id('HEAD');
  const rename = repo.commit('rename', { 'src/main.c': null, 'src/app.c': crlf(lines()) });
  repo.git('switch', '-q', 'side');
  repo.commit('more', { 'more.c': 'more\n' });
  repo.git('switch', '-q', 'main');
  repo.git('merge', '-q', '--no-edit', 'side');
  const session = await openSession(repo);
  const move: Rule = { kind: 'move', from: 'src', to: 'fw', range: { from: null, to } };
  const edit = editOf(session, 'src/app.c', [crlf(lines()), crlf(lines({ 1: 'tuned' }))]);
  await applyDetoured(session, addPatch(await planAfter(session, repo, null), stepFor(repo, rename), edit), [move]);
  expect(filesOf(repo)).toEqual(['.gitattributes', 'more.c', 'other.c', 'side.c', 'src/app.c']);
});

test('the edit goes with its file when that is renamed', async () => {
  const repo = started();
  repo.commit('rename', { 'other.c': null, 'renamed.c': crlf(other()) });
  repo.commit('tune', { 'renamed.c': crlf(other({ 1: 'tuned' })) });
  const session = await openSession(repo);
  await applyDetoured(session, await planAfter(session, repo, null));
  expect(repo.read('renamed.c')).toBe(other({ 1: 'tuned', 9: 'edited' }));
});
