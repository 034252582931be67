import { join } from 'node:path';
import * as z from 'zod';
import { isPlainlyAt } from '../../git/repository/head-file';
import { leadsToProgram } from '../../git/repository/programs';
import { findCommit } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { replaceStashes } from '../../git/repository/stashes';
import type { Git } from '../../git/run/git';
import { changeExclude } from '../../git/work-tree/exclude';
import { indexFlags } from '../../git/work-tree/index-file';
import { isOid } from '../../model/git/oid';
import type { RefMove } from '../../model/git/refs';
import { entrySchema, oidSchema, pathSchema } from '../../model/git/schema';
import { Refusal } from '../../model/refusals/refusal';
import { listOf } from '../../model/text/show';
import { removeFile } from '../../system/remove';
import { readStored, type StoredFormat, writeStored } from '../../system/stored';
import { holdPrefix, intentName, respinFolder, writeOperation } from '../journal/journal';
import {
  type Effect,
  effectSchema,
  effectsOf,
  operationSchema,
  pathMoveSchema,
  workTreeSchema,
} from '../journal/schema';
import { finishCheckout } from './checkout';
import type { Site } from './site';

/** A change to the repository, recorded before it starts so that after a crash it can be finished or dropped. */
const intentSchema = z.object({
  version: z.literal(1),
  verb: z.enum(['apply', 'undo', 'redo']),
  /** Milliseconds since 1970. */
  started: z.number(),
  workTree: workTreeSchema,
  /** The journal entry as it is once this is done. */
  operation: operationSchema,
  effects: z.array(effectSchema),
  held: z.array(oidSchema),
  /** The commit that the index and files are being brought to. */
  head: oidSchema.nullable(),
  disk: z.array(z.object({ path: pathSchema, entry: entrySchema.nullable(), stamp: z.string().nullable() })),
  flags: z.array(z.object({ path: pathSchema, flag: z.enum(indexFlags) })),
  renames: z.array(pathMoveSchema).default([]),
});
export type Intent = z.infer<typeof intentSchema>;

const format: StoredFormat<Intent> = {
  what: 'record of an unfinished operation',
  version: 1,
  schema: intentSchema,
  cure: 'Check your branches with "git log" and "git status", then move that file elsewhere.',
};

export const intentFile = (repository: Repository): string => respinFolder(repository, intentName);
export const preparedFolder = (gitDir: string): string => join(gitDir, 'respin', 'prepared');

export function readIntent(repository: Repository): Intent | null {
  return readStored(format, intentFile(repository));
}

export function writeIntent(repository: Repository, intent: Intent): void {
  writeStored(intentFile(repository), intent);
}

export function dropIntent(repository: Repository): void {
  removeFile(intentFile(repository));
}

const reasonOf = ({ verb, operation }: Intent): string =>
  `respin ${verb}: ${operation.title.replaceAll('\0', '').slice(0, 200)}`;

/** Moves refs all together or not at all, each only from its stated old value. What the operation holds comes first. */
export async function moveRefs({ git }: Site, intent: Intent, moves: readonly RefMove[]): Promise<void> {
  const holds = intent.held.map((oid) => `update ${holdPrefix(intent.operation.id)}${oid} ${oid}`);
  const updates = moves.map(({ name, from, to }) => {
    const none = '0'.repeat((from ?? to ?? '').length);
    return `update ${name} ${to ?? none} ${from ?? none}`;
  });
  // With "start", input that is cut short by a crash aborts the transaction rather than committing half of it.
  const input = [holds, updates].flatMap((commands) => ['start', ...commands, 'commit']);
  await git.run(['update-ref', '--no-deref', '-m', reasonOf(intent), '--stdin'], {
    input: `${input.join('\n')}\n`,
    config: { 'core.fsync': 'reference' },
  });
}

/** Everything that follows once the refs have moved. It can run twice. Gives what the user should know. */
export async function finishIntent(repository: Repository, site: Site, intent: Intent): Promise<string[]> {
  const { git, workTree, gitDir } = site;
  const notices: string[] = [];
  for (const effect of effectsOf(intent.effects, 'head')) await switchHead(git, effect, reasonOf(intent));
  for (const effect of effectsOf(intent.effects, 'config')) notices.push(...(await changeSetting(git, effect)));
  for (const { from, to } of effectsOf(intent.effects, 'exclude'))
    changeExclude(repository.location.commonDir, from, to);
  await replaceStashes(git, new Map(effectsOf(intent.effects, 'stash').map(({ from, to }) => [from, to])));
  const [checkout] = effectsOf(intent.effects, 'files');
  if (checkout?.files.length && workTree) {
    // After a crash the user may have gone on with Git, and the index is then theirs.
    if (
      isPlainlyAt({ ...repository.location, gitDir }, intent.head) ||
      (await findCommit(site, 'HEAD')) === intent.head
    ) {
      const plan = { files: checkout.files, renames: intent.renames, disk: intent.disk, flags: intent.flags };
      const skipped = await finishCheckout(repository, { ...site, workTree }, plan, preparedFolder(gitDir));
      if (skipped.length) notices.push(`Changed meanwhile, and left alone: ${listOf(skipped, 20)}.`);
    } else {
      const paths = listOf(
        checkout.files.map(({ path }) => path),
        20,
      );
      notices.push(`You have gone on with Git since, so these files may still be as they were before: ${paths}.`);
    }
  }
  writeOperation(repository, intent.operation);
  dropIntent(repository);
  return notices;
}

async function switchHead(git: Git, { from, to }: Extract<Effect, { kind: 'head' }>, reason: string): Promise<void> {
  const now =
    (await git.text(['symbolic-ref', '-q', 'HEAD'], { expect: [0, 1] })) || (await findCommit({ git }, 'HEAD'));
  if (now !== from) return;
  const command = isOid(to) ? ['update-ref', '--no-deref'] : ['symbolic-ref'];
  await git.run([...command, '-m', reason, '--', 'HEAD', to]);
}

/** Touches only the one value: the setting may have others, and the user may have changed it since. */
async function changeSetting(git: Git, { key, from, to }: Extract<Effect, { kind: 'config' }>): Promise<string[]> {
  // Respin never makes such a change, so the record of it is someone else's work.
  if (leadsToProgram(key)) {
    throw new Refusal('damaged-file', `Respin's records ask for ${key} to be set.`, 'Delete .git/respin/pending.json.');
  }
  const values = await git.records(['config', '--local', '-z', '--get-all', '--', key], { expect: [0, 1] });
  if (from === null ? to === null || values.includes(to) : !values.includes(from)) {
    return to === null || values.includes(to) ? [] : [`The setting ${key} has changed since, and was left alone.`];
  }
  const change =
    to === null
      ? ['--fixed-value', '--unset-all', '--', key, from ?? '']
      : from === null
        ? ['--add', '--', key, to]
        : ['--fixed-value', '--replace-all', '--', key, to, from];
  await git.run(['config', '--local', ...change]);
  return [];
}
