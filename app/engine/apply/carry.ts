import { writeFileSync } from 'node:fs';
import type { Repository } from '../../git/repository/repository';
import type { FileChange } from '../../model/git/changes';
import { type Entry, isFile, sameEntry } from '../../model/git/oid';
import { limits } from '../../model/refusals/limits';
import { removeFile } from '../../system/remove';
import { joinRecords } from '../../system/text/raw';

/**
 * An uncommitted edit of `base`, made to `target` instead; null unless it merges cleanly, line by line.
 * No merge driver has a say: `merge=ours` would call it a success to throw the edit away.
 */
export async function carryEdit(
  repository: Repository,
  path: string,
  base: Entry,
  local: Entry,
  target: Entry,
  onClash: 'fail' | 'take-target' = 'fail',
): Promise<Entry | null> {
  if (![base, local, target].every(isFile)) return null;
  const mode = local.mode === base.mode ? target.mode : local.mode;
  if (local.oid === base.oid || local.oid === target.oid) return { mode, oid: target.oid };
  if (target.oid === base.oid) return { mode, oid: local.oid };

  const { git, store } = repository;
  const [, , driver] = await git.records(['check-attr', '-z', '--stdin', 'merge'], { input: joinRecords([path]) });
  if (driver === 'unset' || driver === 'binary') return null;
  const texts: string[] = [];
  for (const { oid } of [target, base, local]) {
    if (((await store.info(oid))?.size ?? Infinity) > limits.carriedBytes) return null;
    texts.push((await store.blob(oid)).toString('latin1'));
  }
  const merged = await mergeLines(repository, inLineEndingsOfFirst(texts), onClash === 'take-target' ? ['--ours'] : []);
  return merged && { mode, oid: store.write('blob', merged) };
}

/** Where the history converted the file's line endings, every line would clash with the edit. */
function inLineEndingsOfFirst([target = '', base = '', local = '']: string[]): string[] {
  const hasCrlf = target.includes('\r\n');
  if (hasCrlf === base.includes('\r\n') || (hasCrlf && /(?<!\r)\n/.test(target))) return [target, base, local];
  return [target, ...[base, local].map((text) => text.replace(/\r?\n/g, hasCrlf ? '\r\n' : '\n'))];
}

async function mergeLines({ git, scratch }: Repository, texts: string[], options: string[]): Promise<Buffer | null> {
  const files = texts.map((text) => {
    const file = scratch.file('carry');
    writeFileSync(file, text, 'latin1');
    return file;
  });
  // The exit code counts the conflicts, and is 255 for a binary file.
  const { code, stdout } = await git.run(['merge-file', '-p', ...options, '--', ...files], { expect: 'any' });
  for (const file of files) removeFile(file);
  return code ? null : stdout;
}

/** `carryEdit`, for files that may also be absent or of another kind. Undefined where the two changes clash. */
export async function carryChange(
  repository: Repository,
  path: string,
  base: Entry | null,
  local: Entry | null,
  target: Entry | null,
): Promise<Entry | null | undefined> {
  if (sameEntry(local, base) || sameEntry(local, target)) return target;
  if (sameEntry(base, target)) return local;
  return (base && local && target && (await carryEdit(repository, path, base, local, target))) ?? undefined;
}

/** A committed file with the uncommitted changes that a plan took in, less any that no longer fit it. */
export async function withAbsorbed(
  repository: Repository,
  committed: Entry | null,
  absorbed: readonly FileChange[],
): Promise<Entry | null> {
  let file = committed;
  // One that was taken later can build on one that stands later in the plan.
  for (let waiting = absorbed, fitted = true; fitted;) {
    const unfitting: FileChange[] = [];
    for (const change of waiting) {
      const next = await carryChange(repository, change.path, change.from, file, change.to);
      if (next === undefined) unfitting.push(change);
      else file = next;
    }
    [fitted, waiting] = [unfitting.length < waiting.length, unfitting];
  }
  return file;
}

/**
 * A local version with every absorbed change in it. It can lack some: the index lacks those that were never staged, and
 * a file those that were stashed since. To carry it along as it is would turn these into edits that take the change back.
 */
export async function completeAbsorbed(
  repository: Repository,
  path: string,
  { committed, absorbed, local }: Record<'committed' | 'absorbed' | 'local', Entry | null>,
  isOlder: boolean,
): Promise<Entry | null> {
  if (sameEntry(local, committed)) return absorbed;
  if (!committed || !absorbed || !local) return local;
  const complete = await carryEdit(repository, path, committed, local, absorbed);
  if (!complete)
    return (isOlder && (await carryEdit(repository, path, committed, local, absorbed, 'take-target'))) || local;
  if (sameEntry(complete, local)) return local;
  // Among repeated lines a merge can put in a second time what is there already.
  const without = (file: Entry): Promise<Entry | null> => carryEdit(repository, path, absorbed, file, committed);
  return sameEntry(await without(complete), await without(local)) ? complete : local;
}
