import { applyPlan } from '../../app/engine/apply/apply';
import { reverse } from '../../app/engine/apply/undo';
import { nextToUndo, readJournal } from '../../app/engine/journal/journal';
import { createPlan } from '../../app/engine/plans/create';
import { Session } from '../../app/engine/session';
import { recommendedRules } from '../../app/model/cleanup/recommended';
import type { Diagnosis } from '../../app/model/cleanup/types';
import type { Preview } from '../../app/model/preview/types';
import { sure } from '../../app/model/refusals/refusal';
import type { Rule } from '../../app/model/rules/schema';
import { Cleaner } from '../../app/tasks/cleanup/cleaner';
import type { TestRepo } from './test-repo';

export async function inSession<T>(repo: TestRepo, work: (session: Session) => Promise<T>): Promise<T> {
  const session = await Session.open(repo.path, true);
  try {
    return await work(session);
  } finally {
    await session.close();
  }
}

/** Previews rules as the window does, in a plan that lists the branch's commits, and applies them if they are ready. */
export function clean(repo: TestRepo, rules: Rule[] | 'recommended'): Promise<Preview> {
  return inSession(repo, async (session) => {
    const snapshot = await session.snapshot();
    const { refs } = snapshot;
    const cleaner = Cleaner.of(session.previewer.rewriter);
    const chosen =
      rules === 'recommended'
        ? recommendedRules((await cleaner.examine(refs, [], {})).diagnosis, await cleaner.endings(snapshot, [], {}))
        : rules;
    const listed = await createPlan(session.repository, refs.current, sure(refs.head, 'commit'), null);
    const plan = { ...listed, rules: chosen };
    const outcome = await session.preview(plan);
    if (outcome.preview.status === 'ready') await applyPlan(session.repository, snapshot, plan, outcome);
    return outcome.preview;
  });
}

export function diagnose(repo: TestRepo): Promise<Diagnosis> {
  return inSession(repo, async (session) => {
    const { refs } = await session.snapshot();
    return (await Cleaner.of(session.previewer.rewriter).examine(refs, [], {})).diagnosis;
  });
}

export async function undoLast(repo: TestRepo): Promise<void> {
  await inSession(repo, ({ repository }) =>
    reverse(repository, sure(nextToUndo(readJournal(repository)), 'operation').id, 'undo'),
  );
}

export function filesOf(repo: TestRepo, revision = 'HEAD'): string[] {
  return repo.git('ls-tree', '-r', '-z', '--name-only', revision).split('\0').filter(Boolean);
}
