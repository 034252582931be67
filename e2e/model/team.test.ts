// A server and three clones. Whatever they do with the defaults, in whatever order, no commit is lost and nothing removed is back.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reverse } from '../../app/engine/apply/undo';
import { nextToUndo, readJournal } from '../../app/engine/journal/journal';
import { emptyPlan } from '../../app/engine/plans/create';
import { Refusal } from '../../app/model/refusals/refusal';
import type { Rule } from '../../app/model/rules/schema';
import { usualChoices } from '../../app/model/share/catch-up';
import { withRemoteBranches } from '../../app/model/share/remote-branches';
import { filesOf, inSession } from '../repos/clean';
import { apply, preview } from '../repos/engine';
import { longRunMs, seeded } from '../repos/seeded';
import { catchUpIn, fetchIn, publishTicked } from '../repos/share';
import { cloneOf, pathsEver, team } from '../repos/team';
import type { TestRepo } from '../repos/test-repo';

const secret = 'tuned';
const formatter = 'git stripspace';
const rewrites: Record<string, Rule[]> = {
  key: [{ kind: 'remove', patterns: ['key.pem'] }],
  build: [
    { kind: 'remove', patterns: ['build/'] },
    { kind: 'ignore', lines: [] },
  ],
  text: [
    {
      kind: 'replace',
      list: [{ how: 'literal', find: secret, with: '***REMOVED***' }],
      in: 'files',
      keepOnDisk: false,
    },
  ],
  size: [{ kind: 'large', largerThan: 150_000 }],
  layout: [{ kind: 'format', patterns: ['/notes.txt'], command: formatter }],
  endings: [{ kind: 'line-endings', way: 'history', lines: ['* text=auto'] }],
};

const action = fc.record({
  who: fc.nat(2),
  what: fc.constantFrom(
    'commit',
    'commit',
    'branch',
    'switch',
    'rewrite',
    'rewrite',
    'reword',
    'fetch',
    'publish',
    'publish',
    'catch-up',
    'catch-up',
    'undo',
    'pull',
  ),
  rewrite: fc.constantFrom('key', 'key', 'build', 'text', 'size', 'layout', 'endings'),
  /** Whether a change is published at once, as most are. */
  isShared: fc.boolean(),
});
type Action = typeof action extends fc.Arbitrary<infer Value> ? Value : never;

/** Each commit adds a file of its own, by which it is known in any form. */
const workIn = (repo: TestRepo): string[] => pathsEver(repo, '--branches').filter((path) => path.startsWith('work/'));

/** By each ref of the server, which of the unwanted things its history has. */
function junkOn(server: TestRepo): Map<string, string[]> {
  const names = server.git('for-each-ref', '--format=%(refname)').split('\n');
  const junkIn = (paths: string[]) =>
    ['key.pem', 'build/', 'capture'].filter((junk) => paths.some((path) => path.startsWith(junk)));
  return new Map(
    names.map((name) => [
      name,
      [...junkIn(pathsEver(server, name)), ...(server.git('log', '--oneline', `-S${secret}`, name) ? [secret] : [])],
    ]),
  );
}

async function act(repo: TestRepo, { what, rewrite, isShared }: Action, n: number): Promise<void> {
  if (what === 'branch') repo.git('switch', '-qc', `topic-${n}`);
  if (what === 'switch') repo.tries(['switch', '-q', 'main']);
  if (what === 'commit' || what === 'branch') {
    const isBuilt = filesOf(repo).includes('build/main.o');
    const text = repo.git('log', '--oneline', `-S${secret}`) ? secret : '';
    repo.write({
      [`work/${n}.c`]: `${n} ${text}\r\n`,
      ...(isBuilt && { [`build/${n}.o`]: `${n}`, 'build/main.o': `${n}` }),
    });
    repo.git('add', '--force', 'work', ...(isBuilt ? ['build'] : []));
    repo.git('commit', '-qm', `Work ${n}`, `--date=${1_600_000_000 + n}`);
  }
  if (what === 'reword') repo.git('commit', '-q', '--amend', '-m', `Reworded ${n}`);
  if (what === 'fetch') await fetchIn(repo);
  if (what === 'pull' && !repo.tries(['pull', '-q', '--rebase'])) repo.tries(['rebase', '--abort']);
  if (what === 'catch-up') {
    // Files that this clone's own clean-up left on disk can be in the way of the server's versions.
    await catchUpIn(repo, { ...usualChoices, formatter }).catch(async (error) => {
      expect([error.code, filesOf(repo).includes('build/main.o')]).toEqual(['local-work', false]);
      repo.git('clean', '-qfdx');
      await catchUpIn(repo, { ...usualChoices, formatter });
    });
  }
  if (what === 'rewrite') {
    await inSession(repo, async (session) => {
      session.previewer.rewriter.filters.allow(formatter);
      const { refs } = await session.snapshot();
      const plan = withRemoteBranches({ ...emptyPlan(refs.current, refs.head), rules: rewrites[rewrite] }, [
        ...refs.all.values(),
      ]);
      if ((await preview(session, plan)).status === 'ready') await apply(session, plan);
    });
  }
  if (what === 'undo') {
    await inSession(repo, async ({ repository }) => {
      const last = nextToUndo(readJournal(repository));
      // Undo refuses to discard what was done since.
      if (last) await reverse(repository, last.id, 'undo').catch((error) => expect(error).toBeInstanceOf(Refusal));
    });
  }
  if (what === 'publish' || isShared) await publishTicked(repo);
}

test('a team loses no commit, and gets nothing back that was removed', { timeout: longRunMs }, async () => {
  const property = fc.asyncProperty(fc.array(action, { minLength: 12, maxLength: 16 }), async (actions) => {
    const { server, ann, bob } = team();
    ann.commit('Measure', { 'capture.csv': '0'.repeat(200_000), 'notes.txt': 'measured  \n' });
    ann.git('push', '-q');
    bob.git('pull', '-q');
    const clones = [ann, bob, cloneOf(server.path, 'Cy')];
    const made: string[][] = [[], [], []];
    let [published, junk] = [workIn(server), junkOn(server)];
    for (const [n, each] of actions.entries()) {
      const repo = clones[each.who];
      await act(repo, each, n);
      if (each.what === 'commit' || each.what === 'branch') made[each.who].push(`work/${n}.c`);
      const step = `step ${n}, ${each.what}`;
      expect(workIn(repo), step).toEqual(expect.arrayContaining(made[each.who]));
      if (each.what !== 'publish' && !each.isShared) continue;

      const [work, now] = [workIn(server), junkOn(server)];
      expect(work, step).toEqual(expect.arrayContaining(published));
      // A new ref may have only what the main branch still has.
      for (const [name, kinds] of now)
        expect(junk.get(name) ?? junk.get('refs/heads/main'), `${step}: ${name}`).toEqual(
          expect.arrayContaining(kinds),
        );
      [published, junk] = [work, now];
    }
  });
  await fc.assert(property, seeded(4));
});
