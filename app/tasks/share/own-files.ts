import { readingFault } from '../../engine/rules/extend';
import { ignoredBy } from '../../engine/rules/ignore-lines';
import type { ObjectStore } from '../../git/objects/store';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import type { FileChange } from '../../model/git/changes';
import { isFile, type Oid } from '../../model/git/oid';
import { literalPattern, matcher, type Matcher } from '../../model/git/patterns';
import type { CatchUpChoices } from '../../model/plan/schema';
import type { CleanupRule } from '../../model/rules/schema';
import type { Inferred } from './infer/infer';

/** What the inferred rewrite means for the files of this clone's own commits and stashes. */
export interface OwnFiles {
  rules: CleanupRule[];
  /** The files whose changes are left out, and those of them, kept or not, that may be real work. */
  dropped: string[];
  doubtful: string[];
  /** Whether a file is to leave the history. */
  goes: Matcher;
}

export async function ruleOwnFiles(
  store: ObjectStore,
  inferred: Inferred,
  changes: readonly FileChange[],
  { kept, formatter }: Pick<CatchUpChoices, 'kept' | 'formatter'>,
): Promise<OwnFiles> {
  const { removals, moves, endings, corrections, replacements, lfs, sizeLimit, formatted } = inferred;
  const large = new Set<string>();
  for (const { path, to } of sizeLimit ? changes : [])
    if (to && ((await store.info(to.oid))?.size ?? 0) > (sizeLimit?.largerThan ?? 0)) large.add(path);
  const copies = changes.flatMap(({ path, from, to }) => (!from && to && removals.versions.has(to.oid) ? path : []));
  const patterns = [...removals.all.map(({ pattern }) => pattern), ...copies.map(literalPattern)];
  const [isNamed, isCopy] = [matcher(patterns), matcher(copies.map(literalPattern))];
  const isRemoved = (path: string): boolean =>
    large.has(path) || isCopy(path) || (isNamed(path) && !removals.isKept(path));
  const touched = [...new Set(changes.flatMap(({ path, to }) => (to && isRemoved(path) ? path : [])))].sort();
  const keptByTeam = changes.flatMap(({ path }) => (isNamed(path) && !isRemoved(path) ? path : []));
  const spared = new Set([...kept.filter(isRemoved), ...keptByTeam]);
  const rules: CleanupRule[] = [];
  if (patterns.length) rules.push({ kind: 'remove', patterns });
  if (sizeLimit) rules.push({ kind: 'large', largerThan: sizeLimit.largerThan });
  if (spared.size) rules.push({ kind: 'keep', patterns: Array.from(spared, literalPattern) });
  rules.push(...moves.map((move): CleanupRule => ({ kind: 'move', ...move })));
  if (endings.length) rules.push({ kind: 'line-endings', way: 'history', lines: endings });
  if (replacements.length) rules.push({ kind: 'replace', list: replacements, in: 'both', keepOnDisk: false });
  if (formatter && formatted.length) rules.push({ kind: 'format', patterns: formatted, command: formatter });
  if (lfs.length) rules.push({ kind: 'lfs', patterns: lfs });
  if (corrections.length) rules.push({ kind: 'mailmap', corrections });
  return {
    rules,
    dropped: touched.filter((path) => !spared.has(path)),
    doubtful: touched.filter((path) => !removals.isCertain(path)),
    goes: (path) => isRemoved(path) && !spared.has(path),
  };
}

/** Where the rewrite began a .gitignore and this clone did too, the two are joined rather than left to conflict. */
export async function sharedIgnoreFile(
  store: ObjectStore,
  changes: readonly FileChange[],
  tip: Oid,
): Promise<CleanupRule[]> {
  const path = '.gitignore';
  const theirs =
    changes.some((each) => each.path === path && !each.from) && (await entryAt(store, await store.treeOf(tip), path));
  const isUsable = theirs && isFile(theirs) && !readingFault(await store.blob(theirs.oid));
  return isUsable ? [{ kind: 'inject', path, content: theirs.oid, where: 'missing' }] : [];
}

/** Patterns for the checked-out files that leave the history, where the new history does not ignore them. */
export async function patternsToIgnore(
  store: ObjectStore,
  { removals, sizeLimit }: Inferred,
  { goes }: OwnFiles,
  head: Oid,
  newHead: Oid,
): Promise<string[]> {
  const [before, after] = await Promise.all(
    [head, newHead].map(async (oid) => listFiles(store, await store.treeOf(oid))),
  );
  const isIgnored = await ignoredBy(store, after ?? new Map());
  const open = new Set(
    [...(before ?? [])].flatMap(([path, { oid }]) =>
      (goes(path) || sizeLimit?.versions.has(oid)) && !after?.has(path) && !isIgnored(path) ? path : [],
    ),
  );
  const patterns: string[] = [];
  // One file is too little to hide a whole folder for.
  for (const { pattern, paths } of removals.all.filter((each) => each.paths.length > 1)) {
    const covered = paths.some(removals.isCertain) ? [...open].filter(matcher([pattern])) : [];
    if (covered.length) patterns.push(pattern);
    for (const path of covered) open.delete(path);
  }
  return [...patterns, ...Array.from(open, literalPattern)];
}
