import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { inSession } from '../../../e2e/repos/clean';
import { everything, fileWith } from '../../../e2e/repos/command';
import { seeded } from '../../../e2e/repos/seeded';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { rebase } from '../../hosts/cli/rebase-run';

const edit = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({ kind: fc.constant('line'), file: fc.nat(2), line: fc.integer({ min: 1, max: 40 }) }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      kind: fc.constantFrom('add', 'rename', 'delete', 'mode'),
      file: fc.nat(2),
      line: fc.constant(0),
    }),
  },
);
const commit = fc.record({
  edits: fc.array(edit, { minLength: 1, maxLength: 2 }),
  action: fc.constantFrom('pick', 'pick', 'pick', 'pick', 'squash', 'fixup', 'fixup -C', 'reword', 'drop'),
  shift: fc.constantFrom(0, 0, 0, -2.5, 1.5, -4.5),
});
const scenario = fc.record({
  commits: fc.array(commit, { minLength: 2, maxLength: 7, size: 'max' }),
  upstream: fc.array(edit, { maxLength: 2 }),
  withTodo: fc.nat(4).map(Boolean),
});

function build({ commits, upstream }) {
  const repo = TestRepo.init();
  repo.git('config', 'core.fileMode', 'false');
  const contentOf = (name) => lines({}, 40).replaceAll('line', name);
  const first = ['src/main.c', 'src/drivers/adc.c', 'notes.txt'];
  repo.commit('base', Object.fromEntries(first.map((name) => [name, contentOf(name)])));
  const change = (names, { kind, file, line }, label) => {
    const name = names[file];
    if (!name || kind === 'add') return repo.write({ [`src/drivers/${label}.c`]: `${label}\n` });
    if (kind === 'line')
      return repo.write({
        [name]: repo
          .read(name)
          .split('\n')
          .with(line - 1, label)
          .join('\n'),
      });
    if (kind === 'mode') {
      repo.git('add', '-A');
      return repo.git('update-index', '--chmod=+x', name);
    }
    names[file] = kind === 'rename' ? `moved/${label}-${file}.c` : null;
    repo.write({ ...(names[file] ? { [names[file]]: repo.read(name) } : {}), [name]: null });
  };

  repo.git('checkout', '-q', '-b', 'topic');
  const own = [...first];
  const ids = commits.map(({ edits }, n) => {
    for (const each of edits) change(own, each, `c${n}`);
    return repo.commit(`commit ${n}\n\nBody of ${n}.`, { [`log/${n}`]: `${n}\n` });
  });
  repo.git('checkout', '-q', 'main');
  const theirs = [...first];
  upstream.forEach((each, n) => (change(theirs, each, `u${n}`), repo.commit(`upstream ${n}`)));
  repo.git('checkout', '-q', 'topic');

  const order = commits
    .map((each, n) => ({ ...each, id: ids[n], rank: n + each.shift }))
    .sort((a, b) => a.rank - b.rank);
  const opener = order.find(({ action }) => action !== 'drop');
  return { repo, todo: order.map((each) => `${each === opener ? 'pick' : each.action} ${each.id}`) };
}

const history = (repo) => repo.git('log', '--format=%T %an <%ae> %ad%n%B', '--date=raw');

test('random reorders, squashes, drops and new bases give what git rebase -i gives, or its first conflict', async () => {
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const seen = { same: 0, conflict: 0 };
  await fc.assert(
    fc.asyncProperty(scenario, async (plan) => {
      const { repo, todo } = build(plan);
      const oracle = repo.copy();
      const before = everything(repo);
      const list = fileWith(`${todo.join('\n')}\n`).replaceAll('\\', '/');
      const finished = oracle.tries(['rebase', '-i', '--empty=drop', 'main'], {
        GIT_SEQUENCE_EDITOR: plan.withTodo ? `cp "${list}"` : 'true',
      });
      const options = { todo: plan.withTodo ? list : undefined };
      const answer = await inSession(repo, (session) => rebase(session, 'main', undefined, options));

      if (finished) {
        seen.same++;
        expect(answer.status, answer.error?.message).toMatch(/^(applied|unchanged)$/);
        expect(history(repo)).toBe(history(oracle));
        expect(repo.status()).toBe('');
        return;
      }
      seen.conflict++;
      expect(answer.status).toBe('conflicts');
      expect(answer.conflicts[0].commit).toBe(oracle.id('REBASE_HEAD'));
      const unmerged = oracle.git('diff', '--name-only', '--diff-filter=U').split('\n');
      const reported = answer.conflicts.filter((each) => each.commit === answer.conflicts[0].commit);
      expect(unmerged).toEqual(expect.arrayContaining(reported.map(({ path }) => path)));
      expect(everything(repo)).toEqual(before);
    }),
    seeded(30),
  );
  expect(seen.same).toBeGreaterThan(10);
  expect(seen.conflict).toBeGreaterThan(3);
}, 3_600_000);
