import { inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import { isFile, type Oid } from '../../model/git/oid';
import { folderPart, foldersAbove, namePart } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { pathOfLink } from '../../model/projects/eclipse-links';
import {
  holdsReferences,
  isOutside,
  largestFollowed,
  type PathReference,
  referencesIn,
  targetOf,
} from '../../model/projects/references';
import { sure } from '../../model/refusals/refusal';
import type { Behaviour, FinalFile, Move, UpdatedFile } from '../../model/rules/kinds/kind';
import { markedUtf16, rawOrUtf16 } from '../../system/text/unicode';
import { pathAfter } from './selected';

const lower = (path: string): string => path.toLowerCase();

/**
 * Checks files whose references follow a move. Which header an `#include` line means is a judgement, so the rule says
 * what it made of each file, and this holds that against the move.
 */
export class ReferenceCheck {
  constructor(
    private readonly store: ObjectStore,
    private readonly followed: ReadonlyMap<Oid, readonly UpdatedFile[]>,
  ) {}

  /** The versions of a file that differ from it only in references, each of which has followed one of these moves. */
  async versionsOf(file: { path: string; blob: Oid }, rules: readonly Behaviour[]): Promise<Oid[]> {
    let { path } = file;
    const blobs = new Set([file.blob]);
    for (const move of rules.flatMap((rule) => rule.move ?? [])) {
      for (const blob of move.updateReferences ? [...blobs] : []) {
        for (const claim of this.followed.get(blob) ?? []) {
          const isAbout = claim.path === path && claim.move.from === move.from && claim.move.to === move.to;
          if (isAbout && onlyFollows(path, await this.text(blob), await this.text(claim.result), move))
            blobs.add(claim.result);
        }
      }
      path = pathAfter(path, [move]);
    }
    return [...blobs].slice(1);
  }

  async stillNaming(
    move: Move,
    files: readonly FinalFile[],
    commits: readonly { oid: Oid; tree: Oid }[],
    call: CallContext,
  ): Promise<FinalFile[]> {
    const trees = new Map(commits.map(({ oid, tree }) => [oid, tree]));
    const isStale = async (file: FinalFile): Promise<boolean> => {
      for (const reference of referencesIn(file.path, await this.text(file.entry.oid))) {
        const target = targetOf(file.path, reference);
        if (isOutside(target) || pathAfter(target, [move]) === target) continue;
        if (reference.kind !== 'include') return true;
        // The line may mean another header of that name, or one that this commit never had.
        const tree = sure(trees.get(file.commit), 'tree');
        if (!reference.isQuoted || !(await entryAt(this.store, tree, pathAfter(target, [move])))) continue;
        const paths = [...(await listFiles(this.store, tree)).keys()];
        if (!paths.some((path) => lower(namePart(path)) === lower(namePart(target)))) return true;
      }
      return false;
    };
    const holders = files.filter(({ path, entry }) => isFile(entry) && holdsReferences(path));
    const stale = await inBatches(this.store, holders, call, 'Checking references', isStale);
    return holders.filter((_, n) => stale[n]);
  }

  private async text(blob: Oid): Promise<string> {
    if (((await this.store.info(blob))?.size ?? 0) > largestFollowed) return '';
    const bytes = await this.store.blob(blob);
    // Naming the encoding makes a change of it a change of the text.
    return rawOrUtf16(bytes) + (markedUtf16(bytes) ?? '');
  }
}

/** Walks both texts: all between the old references must be the same, and each must have a right successor. */
function onlyFollows(holder: string, before: string, after: string, move: Move): boolean {
  let [oldAt, newAt] = [0, 0];
  for (const reference of referencesIn(holder, before).filter(({ start }, n, all) => start >= (all[n - 1]?.end ?? 0))) {
    const between = before.slice(oldAt, reference.start);
    if (!after.startsWith(between, newAt)) return false;
    newAt += between.length;
    const was = before.slice(reference.start, reference.end);
    // Only a separator or a quote ends a reference, so the text that follows finds the end of the new one.
    const ending = /\s*(&quot;|[^\s])?/y;
    ending.lastIndex = reference.end;
    const next = ending.exec(before)?.[0] ?? '';
    const isSame = after.startsWith(was + next, newAt);
    const end = isSame ? newAt + was.length : after.replaceAll('&amp;', '&amp&').indexOf(next, newAt);
    if (end < newAt) return false;
    const path = after.slice(newAt, end).replaceAll('\\', '/').replaceAll('&amp;', '&');
    if (!isSame && !isSuccessor(holder, reference, path, move)) return false;
    [oldAt, newAt] = [reference.end, end];
  }
  return before.slice(oldAt) === after.slice(newAt);
}

function isSuccessor(holder: string, reference: PathReference, path: string, move: Move): boolean {
  if (reference.kind === 'include') return canBeSameHeader(holder, reference.path, path, move);
  const old = targetOf(holder, reference);
  const moved = isOutside(old)
    ? [old]
    : [pathAfter(old, [move]), pathAfter(lower(old), [{ from: lower(move.from), to: lower(move.to) }])];
  const now = targetOf(pathAfter(holder, [move]), {
    from: reference.from,
    path: reference.isLink ? pathOfLink(path) : path,
  });
  return moved.some((each) =>
    reference.kind === 'name' ? lower(namePart(each)) === lower(path) : lower(each) === lower(now),
  );
}

/** Whether there is a place for a header at which the old line would find it before the move, and the new one after. */
function canBeSameHeader(holder: string, oldLine: string, newLine: string, move: Move): boolean {
  const [was, is, from, to] = [lower(oldLine), lower(newLine), lower(move.from), lower(move.to)];
  const under = (folder: string, path: string): string => targetOf('', { from: `${folder}/`, path });
  // Without the tree, what is in the new place may have moved there or have been there all along.
  const headersAt = (folder: string): string[] => {
    const header = under(folder, is);
    const isMoved = !to || header === to || header.startsWith(`${to}/`);
    return isMoved ? [header, under(from, header.slice(to.length))] : [header];
  };
  const isFoundBeside = headersAt(lower(folderPart(pathAfter(holder, [move])))).some(
    (header) => header === under(lower(folderPart(holder)), was) || `/${header}`.endsWith(`/${was}`),
  );
  const isFoundIn = (folder: string): boolean =>
    [folder, pathAfter(folder, [{ from, to }])].flatMap(headersAt).includes(under(folder, was));
  return was === is || isFoundBeside || ['', ...foldersAbove(from), from].some(isFoundIn);
}
