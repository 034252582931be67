import { exclusively } from '../../engine/apply/transaction';
import { recordFinal } from '../../engine/apply/undo';
import { isReversible, readJournal, withDetails, writeOperation } from '../../engine/journal/journal';
import { summarize } from '../../engine/journal/summary';
import { requireNoOperation } from '../../git/repository/operation';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { branchesBusyElsewhere } from '../../git/repository/worktrees';
import type { Space } from '../../model/cleanup/types';
import { isOldHistory } from '../../model/git/refs';
import { planSchema } from '../../model/plan/schema';
import { problemOf, Refusal } from '../../model/refusals/refusal';
import { savingCaveat } from '../../model/rules/kinds';
import { showBytes } from '../../model/text/bytes';
import { listOf, shortRef } from '../../model/text/show';
import { findHolders } from './holders';

/** What the repository takes on disk, and what stands in the way of its taking less. */
export async function measureSpace(repository: Repository): Promise<Space> {
  const journal = readJournal(repository);
  const [refs, bytes] = await Promise.all([readRefs(repository), bytesOnDisk(repository)]);
  const kept = journal.reduce((sum, operation) => sum + summarize(operation).kept, 0);
  return { bytes, undoable: journal.filter(isReversible).length, kept, holders: await findHolders(repository, refs) };
}

/**
 * Lets go of everything that only undo and the reflogs hold, and has Git delete it. This is final.
 * `deleting` names `was/` branches to delete first. Stashes and remote-tracking branches are never touched.
 */
export function freeSpace(
  repository: Repository,
  deleting: readonly string[],
): Promise<{ before: number; after: number }> {
  return exclusively(repository, async () => {
    const { git } = repository;
    await requireNoOperation(repository);
    const [refs, busy, before] = await Promise.all([
      readRefs(repository),
      branchesBusyElsewhere(repository),
      bytesOnDisk(repository),
    ]);
    const deletions = deleting.map((name) => {
      const oid = isOldHistory(name) && refs.all.get(name)?.oid;
      if (oid && name !== refs.current && !busy.has(name)) return `${name} ${oid}`;
      const cause = oid ? 'is checked out' : 'is not a branch of old history';
      throw new Refusal(
        'cannot-delete',
        `${shortRef(name)} ${cause}. Nothing was changed.`,
        'Leave it out, then try again.',
      );
    });

    await requireCollectable(repository);
    const held = await git.lines(['for-each-ref', '--format=%(refname) %(objectname)', 'refs/respin/']);
    const letGo = [...held, ...deletions];
    // Marked first: after a crash, nothing may offer an undo whose commits are gone.
    const undoable = readJournal(repository).filter(({ released }) => !released);
    for (const operation of undoable) writeOperation(repository, { ...operation, released: true });

    // The reflog of refs/stash is the list of stashes, and these settings exempt it whatever the user's say.
    const config = {
      'gc.reflogExpire': 'never',
      'gc.reflogExpireUnreachable': 'now',
      'gc.refs/stash.reflogExpire': 'never',
      'gc.refs/stash.reflogExpireUnreachable': 'never',
      'gc.worktreePruneExpire': 'never',
      'gc.aggressiveWindow': '10',
    };
    // Windows cannot delete a pack that a process has open. The store starts a new one when it is next asked.
    await repository.store.close();
    // Apply writes most objects whole, and only an aggressive run looks for deltas among those.
    try {
      await git.run(['update-ref', '--stdin'], { input: letGo.map((ref) => `delete ${ref}\n`).join('') });
      await git.run(['gc', '--aggressive', '--prune=now', '--quiet'], { config });
    } catch (error) {
      // Git deletes last, so as a rule everything is still there to be held again.
      if (!(await holdAgain(repository, letGo))) throw error;
      for (const operation of undoable) writeOperation(repository, operation);
      throw notFreed(problemOf(error).message);
    }
    forgetSecrets(repository);
    const also = deleting.length ? `, and ${listOf(deleting.map(shortRef))}` : '';
    recordFinal(
      repository,
      'Free disk space',
      `Deleted the old history${also}. The repository took ${showBytes(before)}.`,
    );
    return { before, after: await bytesOnDisk(repository) };
  });
}

/** A plan that replaced a password holds it. */
function forgetSecrets(repository: Repository): void {
  for (const listed of readJournal(repository)) {
    const operation = withDetails(repository, listed);
    const plan = planSchema.safeParse(operation.plan).data;
    if (plan && savingCaveat(plan.rules))
      writeOperation(repository, {
        ...operation,
        plan: { ...plan, rules: plan.rules.filter((rule) => !savingCaveat([rule])) },
      });
  }
}

function notFreed(cause: string): Refusal {
  return new Refusal(
    'not-freed',
    `Git could not free the space, and undo still works. ${cause}`,
    'Close other Git programs, move any stray file that Git names out of its folder, then try again.',
  );
}

/** A stray file among the refs stops Git only after it has emptied the reflogs. */
async function requireCollectable({ git }: Repository): Promise<void> {
  const { code, stderr } = await git.run(['rev-list', '--all', '--max-count=0'], { expect: 'any' });
  if (code) throw notFreed(stderr.trim());
}

/** Makes refs again, each given as "NAME ID". False if some of their history is gone. */
async function holdAgain({ git }: Repository, refs: readonly string[]): Promise<boolean> {
  const tips = refs.map((ref) => `${ref.split(' ')[1]}\n`).join('');
  const check = ['rev-list', '--objects', '--quiet', '--missing=allow-promisor', '--stdin'];
  if ((await git.run(check, { input: tips, expect: 'any' })).code) return false;
  const input = refs.map((ref) => `update ${ref}\n`).join('');
  return !(await git.run(['update-ref', '--stdin'], { input, expect: 'any' })).code;
}

async function bytesOnDisk({ git }: Repository): Promise<number> {
  const sizes = (await git.text(['count-objects', '-v'])).matchAll(/^size(?:-pack|-garbage)?: (\d+)$/gm);
  return 1024 * [...sizes].reduce((sum, [, kibibytes]) => sum + Number(kibibytes), 0);
}
