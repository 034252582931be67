import { teamProfileIn, unlessDamaged } from '../../../firmware/team-profile';
import type { CommitInfo } from '../../../git/history/commit-info';
import { lostItsCrlf } from '../../../git/objects/lost-crlf';
import type { ObjectStore } from '../../../git/objects/store';
import type { Repository } from '../../../git/repository/repository';
import { type Entry, isFile } from '../../../model/git/oid';
import type { CallContext } from '../../../model/host/call';
import type { Problem } from '../../../model/refusals/refusal';
import type { Correction } from '../../../model/rules/kinds/corrections';
import type { Move } from '../../../model/rules/kinds/kind';
import type { Replacement } from '../../../model/rules/replacements';
import { showBytes } from '../../../model/text/bytes';
import { count, grouped, listOf } from '../../../model/text/show';
import { matchRanges, type ReplacedRange } from '../replaced';
import { inferLfs, inferReplacements } from './contents';
import { inferCorrections, inferEndings } from './conversions';
import { type Difference, readDifference } from './difference';
import { differsInLayout, inferFormatted } from './layout';
import { inferMoves } from './moves';
import { withReferences } from './references';
import { inferRemovals, type Removals } from './removals';
import { inferSizeLimit, type SizeLimit } from './sizes';

/** What a rewrite did, as far as its result shows. No tool needs to have left a record. */
export interface Inferred {
  difference: Difference;
  moves: Move[];
  removals: Removals;
  endings: string[];
  corrections: Correction[];
  /** Never shown, since they may be secrets. */
  replacements: Replacement[];
  /** Those that may as well be an amendment, and are not made in this clone's own commits. */
  unsureReplacements: Replacement[];
  /** The patterns of the files that went to Git LFS. */
  lfs: string[];
  sizeLimit: SizeLimit | null;
  /** The patterns of the files that were put through a formatter. */
  formatted: string[];
  /** Old commits whose change is neither in the new history nor explained by the rest. Children first. */
  missing: CommitInfo[];
  /** Why the team's profile in the new history was passed over, if it was. */
  profileProblem: Problem | null;
}

export async function inferRewrite(
  repository: Repository,
  ranges: readonly ReplacedRange[],
  call: CallContext,
): Promise<Inferred> {
  const { store } = repository;
  const difference = await readDifference(store, await matchRanges(repository, ranges, call), call);
  const moves = await withReferences(store, difference, await inferMoves(store, difference));
  const { team, problem: profileProblem } = await unlessDamaged(teamProfileIn(store, ranges[0]?.tip ?? null));
  const removals = await inferRemovals(store, difference, moves, team);
  const endings = await inferEndings(store, difference, moves);
  const sizeLimit = await inferSizeLimit(store, difference, removals, moves);
  const formatted = await inferFormatted(store, difference, moves, call);
  const missing = await findMissing(store, difference, { removals, endings, sizeLimit, formatted });
  const { sure: replacements, unsure: unsureReplacements } = await inferReplacements(store, difference, moves, call);
  const lfs = await inferLfs(store, difference);
  return {
    difference,
    moves,
    removals,
    endings,
    replacements,
    unsureReplacements,
    lfs,
    sizeLimit,
    formatted,
    corrections: inferCorrections(difference),
    missing,
    profileProblem,
  };
}

/** A commit without a twin may have been emptied by the rewrite, or squashed: a later version of its files is then there. */
async function findMissing(
  store: ObjectStore,
  difference: Difference,
  {
    removals: { isCertain },
    endings,
    sizeLimit,
    formatted,
  }: Pick<Inferred, 'removals' | 'endings' | 'sizeLimit' | 'formatted'>,
): Promise<CommitInfo[]> {
  const { old, twins, changes, newVersions, fresh } = difference;
  const deleted = new Set(
    fresh.flatMap(({ oid }) => changes.get(oid) ?? []).flatMap(({ path, to }) => (to ? [] : path)),
  );
  const isOnlyLaidOut = async (from: Entry, to: Entry): Promise<boolean> =>
    (endings.length > 0 && ((await lostItsCrlf(store, from, to)) || (await lostItsCrlf(store, to, from)))) ||
    (formatted.length > 0 && isFile(from) && isFile(to) && (await differsInLayout(store, from.oid, to.oid)));
  const arrived = new Set<string>();
  const missing: CommitInfo[] = [];
  for (const commit of old) {
    let isExplained = true;
    for (const { path, from, to } of changes.get(commit.oid) ?? []) {
      if (to ? newVersions.has(to.oid) : deleted.has(path)) arrived.add(path);
      if (!isExplained || twins.has(commit.oid) || commit.parents.length > 1 || arrived.has(path) || isCertain(path))
        continue;
      isExplained =
        [from, to].some((entry) => entry && sizeLimit?.versions.has(entry.oid)) ||
        (!!from && !!to && (await isOnlyLaidOut(from, to)));
    }
    if (!isExplained) missing.push(commit);
  }
  return missing;
}

export function describeInferred({
  difference,
  removals,
  moves,
  endings,
  corrections,
  replacements,
  lfs,
  sizeLimit,
  formatted,
}: Inferred): string[] {
  const files = removals.all.reduce((sum, { paths }) => sum + paths.length, 0);
  const patterns = removals.all.map(({ pattern }) => pattern.replace(/^\//, ''));
  const matched = `${grouped(difference.twins.size)} of ${count(difference.old.length, 'old commit')} found in the new history`;
  return [
    matched,
    files && `${count(files, 'file')} removed: ${listOf(patterns, 6)}`,
    sizeLimit && `No file over ${showBytes(sizeLimit.largerThan)} is left`,
    formatted.length && `Formatted: ${listOf(formatted.map((pattern) => pattern.replace(/^\//, '')))}`,
    moves.length && `Moved: ${listOf(moves.map(({ from, to }) => `${from} to ${to}`))}`,
    replacements.length && `${count(replacements.length, 'text')} replaced, also in the files on your disk`,
    lfs.length && `Moved to Git LFS: ${listOf(lfs)}`,
    endings.length && 'Line endings converted to LF',
    corrections.length &&
      `Names corrected: ${listOf(corrections.map(({ oldEmail, email }) => `${oldEmail} to ${email}`))}`,
  ].flatMap((sentence) => sentence || []);
}
