import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../../git/repository/config';
import { isPlainlyOn } from '../../git/repository/head-file';
import { requireNoOperation } from '../../git/repository/operation';
import { readRefs } from '../../git/repository/refs';
import type { Repository } from '../../git/repository/repository';
import { branchesBusyElsewhere } from '../../git/repository/worktrees';
import { despiteInterrupt } from '../../git/run/killed';
import { lockIndex, requireIndexFree } from '../../git/work-tree/index-lock';
import { requireDistinctRefs } from '../../git/work-tree/names';
import { isOid, type Oid } from '../../model/git/oid';
import { type Refs, valueOf } from '../../model/git/refs';
import type { Plan } from '../../model/plan/schema';
import { checkedOutElsewhere, refMoved } from '../../model/refusals/refs';
import { Refusal } from '../../model/refusals/refusal';
import { newOperation, readJournal, splitWholeEntries } from '../journal/journal';
import { tidyUp, withLock } from '../journal/lock';
import { type Effect, effectsOf, type KeptFile, type Operation } from '../journal/schema';
import { refMovesOf } from '../journal/summary';
import { prepareFiles, requireWritable } from './checkout';
import { planCheckout, requireUnchanged } from './checkout-plan';
import type { CheckoutPlan } from './checkout-types';
import { dropIntent, finishIntent, type Intent, intentFile, moveRefs, preparedFolder, writeIntent } from './intent';
import { holdingTree } from './kept-files';
import { removeGitLocks, sweep } from './leftovers';
import { planOnDisk } from './plan-on-disk';
import { recoverLocked, rollBack } from './recover';
import { copyReflog } from './reflog';
import { workTreeId } from './site';
import { Unfinished } from './unfinished';

/** What to do to a repository. The index and files follow whatever is checked out afterwards. */
export interface Change {
  /** A `files` effect here is one recorded earlier, which undo and redo go by. */
  effects: Effect[];
  /** Paths to change in the index only. */
  leaveOnDisk?: string[];
  /** The plan that this applies, undoes or redoes. */
  plan?: Plan | undefined;
  /** Git's settings, where they have only just been read. */
  config?: Config;
}

export interface Done {
  operation: Operation;
  /** Things worth telling that did not stop it. */
  notices: string[];
}

interface Checked {
  effects: Effect[];
  /** What is checked out before the change. */
  before: string;
  head: Oid | null;
  checkout: CheckoutPlan | null;
}

/** Makes every check that a change must pass, and changes nothing. */
export async function checkChange(
  repository: Repository,
  change: Change,
  verb: Intent['verb'] = 'apply',
): Promise<Checked> {
  await requireNoOperation(repository);
  const [refs, busy, config] = await Promise.all([
    readRefs(repository),
    branchesBusyElsewhere(repository),
    change.config ?? repository.config(),
  ]);
  const moves = effectsOf(change.effects, 'ref');
  const [switched] = effectsOf(change.effects, 'head');
  for (const { name, from } of moves) if (valueOf(refs, name) !== from) throw refMoved(name);
  if (switched && switched.from !== checkedOut(refs)) throw refMoved('HEAD');
  if (!switched && refs.current !== 'HEAD' && moves.some(({ name }) => name === 'HEAD')) throw refMoved('HEAD');
  for (const name of [...moves.map((move) => move.name), ...(switched ? [switched.to] : [])]) {
    const folder = busy.get(name);
    if (folder) throw checkedOutElsewhere(name, folder);
  }
  if (config.flag('core.ignorecase') && !existsSync(join(repository.location.commonDir, 'reftable'))) {
    requireDistinctRefs(
      moves.map(({ name }) => name),
      [...refs.all.keys()],
    );
  }

  const before = checkedOut(refs);
  const branch = switched?.to ?? refs.current;
  const move = moves.find(({ name }) => name === branch);
  const head = move ? move.to : isOid(branch) ? branch : valueOf(refs, branch);
  const effects = change.effects.filter(({ kind }) => kind !== 'files');
  const { store, location } = repository;
  const { workTree } = location;
  if (!workTree || head === refs.head) return { effects, before, head, checkout: null };

  const id = workTreeId(location);
  const recorded = effectsOf(change.effects, 'files').find(
    (files) => files.workTree === id && (switched || files.branch === branch),
  );
  const checkout = await planCheckout(repository, config, workTree, {
    from: await store.treeOf(refs.head),
    to: await store.treeOf(head),
    leave: change.leaveOnDisk ?? [],
    recorded,
    plan: change.plan && planOnDisk(change.plan),
    verb,
  });
  requireWritable(workTree, checkout);
  if (checkout.files.length) await requireIndexFree(location.gitDir);
  const files: Effect = {
    kind: 'files',
    workTree: id,
    branch,
    files: checkout.files,
    ...(checkout.moves.length > 0 && { moves: checkout.moves }),
  };
  return { effects: [...effects, files], before, head, checkout };
}

export function checkedOut(refs: Refs): string {
  return refs.current === 'HEAD' && refs.head ? refs.head : refs.current;
}

/** Makes a change as a new operation on the Timeline. Everything that changes refs goes through here. */
export function perform(
  repository: Repository,
  title: string,
  change: Change,
  applied: { plan?: Plan; ids?: Operation['ids'] } = {},
): Promise<Done> {
  return exclusively(repository, () => {
    const journal = readJournal(repository);
    splitWholeEntries(repository, journal);
    return transact(repository, 'apply', { ...change, plan: applied.plan }, (effects) => ({
      ...newOperation(journal, title),
      effects,
      ...applied,
    }));
  });
}

/** Runs work under the lock, with nothing left over from a crash. */
export function exclusively<T>(repository: Repository, work: () => Promise<T>): Promise<T> {
  return withLock(repository, async () => {
    const recovery = await recoverLocked(repository);
    // Another Respin died since this one opened the repository. What the user last saw may no longer be true.
    if (recovery?.finished) throw new Refusal('recovered', recovery.message, 'Look at the result, then try again.');
    try {
      return await work();
    } finally {
      if (!existsSync(intentFile(repository))) await tidyUp(() => sweep(repository.location));
    }
  });
}

/** Checks a change and writes its files aside. `localWork` is a tree that holds the uncommitted content involved, if any. */
async function prepare(
  repository: Repository,
  verb: Intent['verb'],
  change: Change,
): Promise<Checked & { localWork: Oid[] }> {
  const { store, location } = repository;
  const checked = await checkChange(repository, change, verb);
  const { checkout, head } = checked;
  if (checkout) await prepareFiles(repository, checkout, await store.treeOf(head), preparedFolder(location.gitDir));
  return { ...checked, localWork: checkout?.localBlobs.length ? [holdingTree(repository, checkout.localBlobs)] : [] };
}

/** Call inside `exclusively`. Until the refs move, a failure leaves everything as it was; after that, it can be finished. */
export async function transact(
  repository: Repository,
  verb: Intent['verb'],
  change: Change,
  entryFor: (effects: Effect[]) => Operation,
): Promise<Done> {
  const { store, location } = repository;
  const { workTree, gitDir } = location;
  const moves = effectsOf(change.effects, 'ref');
  const detached = effectsOf(change.effects, 'head').flatMap(({ from, to }) => [from, to].filter(isOid));
  const old = moves.flatMap(({ from }) => from ?? []);
  const stashes = effectsOf(change.effects, 'stash').flatMap(({ from, to }) => [from, to]);
  const tips = [...old, ...moves.flatMap(({ to }) => to ?? []), ...detached, ...stashes];

  const preparing = prepare(repository, verb, change);
  await store.persist(
    tips,
    old,
    preparing.then(({ localWork }) => localWork),
  );
  const { effects, before, head, checkout, localWork } = await preparing;
  const held = [...new Set([...tips, ...localWork])];
  const operation = withKept(entryFor(effects), checkout?.kept ?? []);
  const files = {
    disk: checkout?.disk.map(({ path, entry, stamp }) => ({ path, entry, stamp })) ?? [],
    flags: checkout?.flags ?? [],
    renames: checkout?.renames ?? [],
  };
  const site = { ...location, git: repository.git };

  // That took time, and the user's tools have been running all the while.
  if (workTree && checkout?.files.length) {
    // Only there does a file that has been opened since stand in the way.
    if (process.platform === 'win32') requireWritable(workTree, checkout);
    await lockIndex(gitDir);
    await requireUnchanged(repository, workTree, checkout);
  }
  if (!isPlainlyOn(location, before) && checkedOut(await readRefs(repository)) !== before) throw refMoved('HEAD');
  const started = Date.now();
  const intent: Intent = {
    version: 1,
    verb,
    started,
    workTree: workTreeId(location),
    operation,
    effects,
    held,
    head,
    ...files,
  };
  writeIntent(repository, intent);

  try {
    copyReflog(location, moves);
    await despiteInterrupt(async (isRepeat) => {
      if (!isRepeat) return moveRefs(site, intent, moves);
      await removeGitLocks(location, intent);
      const refs = await readRefs(repository);
      const waiting = moves.filter(({ name, to }) => valueOf(refs, name) !== to);
      return moveRefs(site, intent, waiting);
    });
  } catch (error) {
    // Git alone may have been killed.
    if (error instanceof Refusal && error.code === 'git-killed') await removeGitLocks(location, intent);
    const refs = await readRefs(repository);
    // Git can also fail halfway through writing the refs, and then the record must stay.
    const made = refMovesOf(effects).filter(({ name, to }) => valueOf(refs, name) === to);
    if (made.length) throw new Unfinished(error, made);
    // What stopped the refs may stop this too. The holds then stay, which costs only disk space.
    await rollBack(repository, intent).catch(() => dropIntent(repository));
    const moved = moves.find(({ name, from }) => valueOf(refs, name) !== from);
    throw moved ? refMoved(moved.name) : error;
  }

  const notices = await despiteInterrupt(() => finishIntent(repository, site, intent)).catch((error: unknown) => {
    throw new Unfinished(error, refMovesOf(effects));
  });
  return { operation, notices };
}

function withKept(operation: Operation, more: readonly KeptFile[]): Operation {
  const kept = new Map([...(operation.kept ?? []), ...more].map((file) => [`${file.bytes} ${file.path}`, file]));
  return kept.size ? { ...operation, kept: [...kept.values()] } : operation;
}
