import * as z from 'zod';
import { changedFiles, type ChangedFile } from '../../../git/history/changed-files';
import type { ObjectStore } from '../../../git/objects/store';
import { editTree } from '../../../git/objects/tree-edit';
import type { Repository } from '../../../git/repository/repository';
import type { PathEdit } from '../../../model/git/changes';
import type { Oid } from '../../../model/git/oid';
import { Refusal } from '../../../model/refusals/refusal';
import { gitLines } from '../../../model/text/lines';
import { show } from '../../../model/text/show';
import { hunksOf, type FilePair, type Hunk } from './hunks';

/**
 * Which part each change goes to, by path: one number for a whole file, or one for each changed line, counting hunk by
 * hunk, removed lines before added ones. A path that is not named is in part 0.
 */
export const sharesSchema = z.array(
  z.object({ path: z.string(), parts: z.union([z.int().min(0), z.array(z.int().min(0))]) }),
);
export type Shares = z.infer<typeof sharesSchema>;

/** Lines as bytes, one character each, with their endings. */
export async function linesOf(store: ObjectStore, entry: FilePair['from']): Promise<string[]> {
  return entry ? gitLines((await store.blob(entry.oid)).toString('latin1')) : [];
}

/** Joins lines. One that had no ending, and is no longer the last, gets its file's. */
export function joinLines(lines: string[]): Buffer {
  const ending = lines.find((line) => line.endsWith('\n'))?.endsWith('\r\n') ? '\r\n' : '\n';
  return Buffer.from(
    lines.map((line, n) => (line.endsWith('\n') || n === lines.length - 1 ? line : line + ending)).join(''),
    'latin1',
  );
}

/** The old file with only the chosen changed lines made. */
export function withChosenLines(
  before: string[],
  after: string[],
  hunks: Hunk[],
  isChosen: (line: number) => boolean,
): string[] {
  const pieces: string[][] = [];
  let [at, counted] = [0, 0];
  for (const { oldStart, oldCount, newStart, newCount } of hunks) {
    pieces.push(before.slice(at, oldStart));
    // Old and new lines go in pairs, so that a line which is changed stays in its place among those that are not yet.
    for (let n = 0; n < Math.max(oldCount, newCount); n++) {
      if (n < oldCount && !isChosen(counted + n)) pieces.push(before.slice(oldStart + n, oldStart + n + 1));
      if (n < newCount && isChosen(counted + oldCount + n)) pieces.push(after.slice(newStart + n, newStart + n + 1));
    }
    [at, counted] = [oldStart + oldCount, counted + oldCount + newCount];
  }
  return [...pieces, before.slice(at)].flat();
}

/** The change between two trees, shared out among parts. */
export class Pieces {
  private constructor(
    private readonly store: ObjectStore,
    private readonly from: Oid,
    private readonly files: { file: ChangedFile; parts: number[]; hunks: Hunk[] }[],
  ) {}

  static async of(repository: Repository, { from, to }: { from: Oid; to: Oid }, shares: Shares): Promise<Pieces> {
    const files = new Map((await changedFiles(repository, from, to)).map((file) => [file.path, file]));
    const given = new Map(shares.map(({ path, parts }) => [path, parts]));
    const byLine = [...files.values()].filter(({ path }) => Array.isArray(given.get(path)));
    const hunks = new Map(
      (byLine.length ? await hunksOf(repository, byLine) : []).map((found, n) => [byLine[n]?.path, found ?? []]),
    );
    for (const [path, parts] of given) {
      const lines = hunks.get(path)?.reduce((sum, { oldCount, newCount }) => sum + oldCount + newCount, 0);
      if (files.has(path) && (typeof parts === 'number' || parts.length === lines)) continue;
      throw new Refusal(
        'stale-choice',
        `The change to ${show(path)} is no longer the one that you chose from.`,
        'Choose again.',
      );
    }
    const shared = Array.from(files, ([path, file]) => ({
      file,
      parts: [given.get(path) ?? 0].flat(),
      hunks: hunks.get(path) ?? [],
    }));
    return new Pieces(repository.store, from, shared);
  }

  /** The old tree with the changes of some parts made. A rename or a new mode goes with a file's first change. */
  async treeWith(isChosen: (part: number) => boolean): Promise<Oid> {
    const { store } = this;
    const [removed, written]: [PathEdit[], PathEdit[]] = [[], []];
    for (const { file, parts, hunks } of this.files) {
      if (!parts.some(isChosen)) continue;
      let entry = file.to;
      const mode = (file.to ?? file.from)?.mode;
      if (mode && !parts.every(isChosen)) {
        const lines = withChosenLines(await linesOf(store, file.from), await linesOf(store, file.to), hunks, (line) =>
          isChosen(parts[line] ?? 0),
        );
        entry = { mode, oid: store.write('blob', joinLines(lines)) };
      }
      if (file.from) removed.push({ path: file.oldPath, entry: null });
      if (entry) written.push({ path: file.path, entry });
    }
    return editTree(store, await editTree(store, this.from, removed), written);
  }
}
