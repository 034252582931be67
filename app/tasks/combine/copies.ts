import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { packUp } from '../../engine/joins/packs';
import { importedPast } from '../../engine/joins/past';
import type { Session } from '../../engine/session';
import { editTree } from '../../git/objects/tree-edit';
import { listFiles } from '../../git/objects/tree-walk';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { gitTime } from '../../model/git/identity';
import type { CallContext } from '../../model/host/call';
import { base, onCommit } from '../../model/plan/graph';
import type { Plan } from '../../model/plan/schema';
import { noIdentity } from '../../model/refusals/no-identity';
import { Refusal } from '../../model/refusals/refusal';
import type { Copy, RuleOf } from '../../model/rules/schema';
import { removeFolder } from '../../system/remove';
import { readFolder } from '../edit/files/read-folder';
import { unzip } from './zip';

/** Reads a folder or a zip file as one version of the project. */
export async function readCopy(repository: Repository, given: string, call: CallContext): Promise<Copy> {
  const { store, scratch } = repository;
  const source = resolve(given);
  call.signal?.throwIfAborted();
  call.progress?.({ doing: `Reading ${basename(source)}` });
  const unpacked = statSync(source, { throwIfNoEntry: false })?.isFile() ? scratch.folder('zip') : null;
  try {
    const today = await listFiles(store, await store.treeOf((await readRefs(repository)).head));
    const zip = unpacked ? await unzip(source, unpacked, today.keys(), call) : null;
    const isTracked = (path: string): boolean => today.has(path);
    const { files, leftOut, newest } = await readFolder(repository, zip?.folder ?? source, new Map(), isTracked);
    if (!files.length) {
      throw new Refusal(
        'bad-folder',
        `${source} holds only generated or ignored files.`,
        'Choose the folder that holds the project.',
      );
    }
    const tree = await editTree(store, store.emptyTree, files);
    return {
      name: (zip ? basename(source).replace(/\.zip$/i, '') : basename(source)).replace(/[\r\n]+/g, ' ') || source,
      source,
      tree,
      pack: await packUp(store, await store.git(), source, [tree], call.signal),
      time: gitTime(new Date(newest * 1000)),
      files: files.length,
      leftOut: [...(zip?.leftOut ?? []), ...leftOut],
    };
  } finally {
    if (unpacked) removeFolder(unpacked);
  }
}

/** Reads those of some folders that are copies. It refuses only if none is. */
export async function readCopiesAmong(
  repository: Repository,
  sources: string[],
  call: CallContext,
): Promise<{ copies: Copy[]; skipped: string[] }> {
  const copies: Copy[] = [];
  const refusals: Refusal[] = [];
  for (const source of sources) {
    try {
      copies.push(await readCopy(repository, source, call));
    } catch (error) {
      if (!(error instanceof Refusal) || error.code !== 'bad-folder') throw error;
      refusals.push(error);
    }
  }
  if (!copies.length && refusals[0]) throw refusals[0];
  return { copies, skipped: refusals.map(({ message }) => message) };
}

/** The plan with these copies, oldest first, in front of its history. */
export async function withCopies(session: Session, plan: Plan, copies: Copy[]): Promise<Plan> {
  const rules = plan.rules.filter(({ kind }) => kind !== 'import');
  const isEmpty = !plan.scope.tip;
  if (!copies.length) return { ...plan, rules, head: isEmpty ? base : plan.head };
  const { user } = await session.snapshot();
  if (!user) throw noIdentity('The imported commits need an author');
  const rule: RuleOf<'import'> = { kind: 'import', author: user, copies };
  const head = isEmpty ? onCommit((await importedPast(session.repository.store, rule)).tip) : plan.head;
  return { ...plan, rules: [...rules, rule], head };
}
