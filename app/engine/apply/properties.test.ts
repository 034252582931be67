import { chmodSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leftovers } from '../../../e2e/faults/crash';
import { inSession } from '../../../e2e/repos/clean';
import { everything, filesUnder } from '../../../e2e/repos/command';
import { planAfter } from '../../../e2e/repos/engine';
import { longRunMs, seeded } from '../../../e2e/repos/seeded';
import { lines, TestRepo } from '../../../e2e/repos/test-repo';
import { setAction } from '../../model/plan/edit';
import { isMerge } from '../../model/plan/graph';
import { moveSteps } from '../../model/plan/move';
import { applyPlan } from './apply';
import { reverse } from './undo';

const paths = ['main.c', 'src/adc.c', 'src/a b.c', 'src', 'lib/-f.c', 'lib/测试.c', 'a[1].txt', 'lib/deep/"x".h'];
const edit = fc.record({
  kind: fc.constantFrom('line', 'line', 'line', 'line', 'line', 'new', 'remove', 'rename', 'mode', 'binary', 'link'),
  path: fc.constantFrom(...paths),
  other: fc.constantFrom(...paths),
  line: fc.integer({ min: 0, max: 39 }),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
const scenario = fc.record({
  commits: fc.array(fc.record({ edits, merges: fc.nat(3).map((n) => !n) }), { minLength: 2, maxLength: 5 }),
  plan: fc.array(
    fc.record({ action: fc.constantFrom('drop', 'drop', 'fixup', 'squash', 'move'), step: fc.nat(), gap: fc.nat() }),
    { minLength: 1, maxLength: 3 },
  ),
  staged: fc.array(edit, { maxLength: 2 }),
  unstaged: fc.array(edit, { maxLength: 2 }),
});

/** Makes room for a file whatever is in the way, so that files and folders trade places now and then. */
function change(repo: TestRepo, { kind, path, other, line }, label: string): void {
  const present = filesUnder(repo.path)[Buffer.from(path).toString('latin1')];
  const text = present?.includes('\n') ? present : lines({}, 40);
  const put = (name, write) => {
    for (let folder = dirname(name); folder !== '.'; folder = dirname(folder))
      if (filesUnder(repo.path)[folder] !== undefined) rmSync(join(repo.path, folder));
    mkdirSync(dirname(join(repo.path, name)), { recursive: true });
    rmSync(join(repo.path, name), { recursive: true, force: true });
    write(join(repo.path, name));
  };
  if (kind === 'line')
    put(path, (file) => writeFileSync(file, text.split('\n').with(line, label).join('\n'), 'latin1'));
  if (kind === 'new') put(`new/${label}.c`, (file) => writeFileSync(file, `${label}\n`));
  if (kind === 'binary') put(path, (file) => writeFileSync(file, `\0${label}`));
  if (kind === 'link') put(path, (file) => symlinkSync(`../${label}`, file));
  if (kind === 'mode' && present?.includes('\n')) chmodSync(join(repo.path, path), 0o755);
  if ((kind === 'remove' || kind === 'rename') && present !== undefined) rmSync(join(repo.path, path));
  if (kind === 'rename') put(other, (file) => writeFileSync(file, text, 'latin1'));
}

function build({ commits, staged, unstaged }): TestRepo {
  const repo = TestRepo.init('--template=');
  const first = paths
    .filter((path) => path !== 'src')
    .map((path, n) => [path, lines({}, 40).replaceAll('line', `file ${n}`)]);
  repo.commit('base', Object.fromEntries(first));
  repo.git('tag', 'base');
  commits.forEach(({ edits, merges }, n) => {
    const onSide = merges && n > 0;
    if (onSide) repo.git('checkout', '-q', '--detach', 'HEAD~');
    edits.forEach((each, k) => change(repo, each, `c${n}-${k}`));
    const commit = repo.commit(`commit ${n}`);
    if (!onSide) return;
    repo.git('checkout', '-q', 'main');
    // Whatever a conflict leaves on disk is committed, as a hand-made resolution.
    repo.tries(['merge', '--no-ff', '--no-commit', commit]);
    repo.commit(`merge ${n}`);
  });
  staged.forEach((each, n) => change(repo, each, `staged-${n}`));
  repo.git('add', '-A');
  unstaged.forEach((each, n) => change(repo, each, `unstaged-${n}`));
  return repo;
}

/** The labels of uncommitted edits that are on disk, and in the index. */
function localWork(repo: TestRepo): string[][] {
  const index = repo.git(
    'diff',
    '--cached',
    '--text',
    '--no-renames',
    repo.git('hash-object', '-t', 'tree', '--stdin'),
  );
  const texts = [Object.values(filesUnder(repo.path)).join('\n'), index];
  return texts.map((text) => [...new Set(text.match(/(un)?staged-\d/g))].sort());
}

test.skipIf(process.platform === 'win32')(
  'for any history, plan and local work: preview writes nothing, Apply gives what it showed, and undo restores all',
  async () => {
    const seen = {};
    await fc.assert(
      fc.asyncProperty(scenario, async (given) => {
        const repo = build(given);
        const [before, work, status, bytes] = [
          everything(repo),
          localWork(repo),
          repo.status(),
          filesUnder(repo.path, ''),
        ];
        const ending = await inSession(repo, async (session) => {
          let plan = await planAfter(session, repo, 'base');
          for (const { action, step, gap } of given.plan) {
            const { id } = plan.steps.filter((each) => !isMerge(each)).at(step % given.commits.length)!;
            plan =
              action === 'move' ? moveSteps(plan, [id], gap % (plan.steps.length + 1)) : setAction(plan, [id], action);
          }
          let outcome = await session.preview(plan);
          // Often a fold has nothing before it. Such a case would test no Apply, so it goes on with drops.
          if (outcome.preview.status === 'refused') {
            const folds = plan.steps.flatMap(({ id, action }) => (action === 'fixup' || action === 'squash' ? id : []));
            outcome = await session.preview((plan = setAction(plan, folds, 'drop')));
          }
          for (let round = 0; outcome.preview.status === 'conflicts' && round < 10; round++) {
            const open = outcome.preview.steps.flatMap((step) => step.conflicts).filter(({ answer }) => !answer);
            const answers = open.map(({ key }) => ({ key, answer: { kind: 'side', side: 'applied' } as const }));
            plan = { ...plan, resolutions: [...plan.resolutions, ...answers] };
            outcome = await session.preview(plan);
          }
          const { preview } = outcome;
          expect(filesUnder(repo.path, '')).toEqual(bytes);
          expect(preview.status).not.toBe('conflicts');
          if (preview.status !== 'ready') return preview.blockers[0]?.code ?? preview.status;

          const done = await applyPlan(session.repository, await session.snapshot(), plan, outcome).catch(
            (error) => error,
          );
          if (done instanceof Error) {
            expect(done).toMatchObject({ code: 'local-work' });
            expect(status).not.toBe('');
            return 'local work in the way';
          }
          expect(repo.id('HEAD')).toBe(preview.tip);
          const differing = repo.git('diff-tree', '-r', '-z', '--name-only', preview.moves[0].from!, 'HEAD');
          expect(differing.split('\0').filter(Boolean).sort()).toEqual(
            preview.finalChanges.map(({ path }) => path).sort(),
          );
          expect(localWork(repo)).toEqual(work);
          if (!status) expect(repo.status()).toBe('');
          repo.git('fsck', '--strict');
          const after = everything(repo);
          await reverse(session.repository, 1, 'undo');
          expect(everything(repo)).toEqual(before);
          await reverse(session.repository, 1, 'redo');
          expect(everything(repo)).toEqual(after);
          await reverse(session.repository, 1, 'undo');
          return status ? 'applied over local work' : 'applied';
        });
        expect([everything(repo), repo.status(), leftovers(repo)]).toEqual([before, status, []]);
        seen[ending] = (seen[ending] ?? 0) + 1;
        rmSync(repo.path, { recursive: true });
      }),
      seeded(10),
    );
    expect(seen).toHaveProperty('applied over local work');
    if (process.env.RESPIN_RUNS) console.log(seen);
  },
  longRunMs,
);
