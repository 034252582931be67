import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { Git } from '../git/git';
import { holdPrefix, respinFolder, writeOperation } from '../journal/journal';
import { effectSchema, effectsOf, operationSchema, type Effect } from '../journal/schema';
import { isOid, type Oid } from '../objects/oid';
import { entrySchema, oidSchema, pathSchema } from '../objects/schema';
import type { RefMove } from '../preview/types';
import { findCommit } from '../repository/refs';
import type { Repository } from '../repository/repository';
import { readStored, writeStored, type StoredFormat } from '../settings/stored';
import { finishCheckout, removePrepared } from './checkout';

/** A change to the repository, recorded before it starts so that after a crash it can be finished or dropped. */
const intentSchema = z.object({
  version: z.literal(1),
  verb: z.enum(['apply', 'undo', 'redo']),
  /** Milliseconds since 1970. */
  started: z.number(),
  workTree: z.string().nullable(),
  gitDir: z.string(),
  /** The journal entry as it is once this is done. */
  operation: operationSchema,
  effects: z.array(effectSchema),
  held: z.array(oidSchema),
  /** The commit that the index and files are being brought to. */
  head: oidSchema.nullable(),
  disk: z.array(z.object({ path: pathSchema, entry: entrySchema.nullable(), stamp: z.string().nullable() })),
  flags: z.array(z.object({ path: pathSchema, flag: z.enum(['--skip-worktree', '--assume-unchanged']) })),
});
export type Intent = z.infer<typeof intentSchema>;

const format: StoredFormat<Intent> = {
  what: 'record of an unfinished operation',
  version: 1,
  schema: intentSchema,
  cure: 'Check your branches with "git log" and "git status", then move that file elsewhere.',
};

export const intentFile = (repository: Repository): string => respinFolder(repository, 'pending.json');
export const preparedFolder = (gitDir: string): string => join(gitDir, 'respin', 'prepared');

export function readIntent(repository: Repository): Intent | null {
  return readStored(format, intentFile(repository));
}

export function writeIntent(repository: Repository, intent: Intent): void {
  writeStored(intentFile(repository), intent);
}

export function dropIntent(repository: Repository, intent: Intent): void {
  rmSync(intentFile(repository), { force: true });
  removePrepared(preparedFolder(intent.gitDir));
}

/** Git in the work tree where the change was started, which after a crash need not be this one. */
export function gitFor(repository: Repository, { workTree, gitDir }: Intent): Git {
  return repository.git.with({ cwd: workTree ?? gitDir });
}

/** Moves refs all together or not at all, each only from its stated old value. */
export async function moveRefs(repository: Repository, intent: Intent, moves: readonly RefMove[]): Promise<void> {
  const none = '0'.repeat(repository.store.emptyTree.length);
  const value = (oid: Oid | null): string => oid ?? none;
  const commands = [
    ...moves.map(({ name, from, to }) => `update ${name} ${value(to)} ${value(from)}`),
    ...intent.held.map((oid) => `update ${holdPrefix(intent.operation.id)}${oid} ${oid}`),
  ];
  const reason = `respin ${intent.verb}: ${intent.operation.title}`;
  // With "start", input that is cut short by a crash aborts the transaction rather than committing half of it.
  const input = ['start', ...commands, 'commit', ''].join('\n');
  await gitFor(repository, intent).run(['update-ref', '--no-deref', '-m', reason, '--stdin'], { input });
}

/** Everything that follows once the refs have moved. It can run twice. Gives the files that it had to leave alone. */
export async function finishIntent(repository: Repository, intent: Intent): Promise<string[]> {
  const git = gitFor(repository, intent);
  for (const effect of intent.effects)
    await setHeadOrConfig(git, effect, `respin ${intent.verb}: ${intent.operation.title}`);
  const [checkout] = effectsOf(intent.effects, 'files');
  let skipped: string[] = [];
  // After a crash the user may have gone on with Git, and the index is then theirs.
  if (checkout && (await findCommit({ git }, 'HEAD')) === intent.head) {
    const plan = { files: checkout.files, disk: intent.disk, flags: intent.flags };
    skipped = await finishCheckout(repository, git, checkout.workTree, plan, preparedFolder(intent.gitDir));
  }
  writeOperation(repository, intent.operation);
  dropIntent(repository, intent);
  return skipped;
}

async function setHeadOrConfig(git: Git, effect: Effect, reason: string): Promise<void> {
  if (effect.kind === 'head') {
    const command = isOid(effect.to) ? ['update-ref', '--no-deref'] : ['symbolic-ref'];
    await git.run([...command, '-m', reason, '--', 'HEAD', effect.to]);
  } else if (effect.kind === 'config') {
    const args =
      effect.to === null ? ['--unset-all', '--', effect.key] : ['--replace-all', '--', effect.key, effect.to];
    // 5: it was not set.
    await git.run(['config', '--local', ...args], { expect: [0, 5] });
  }
}
