import { changedFiles } from '../../../git/history/changed-files';
import { diffTrees, entryAt } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { addTo } from '../../../model/collections/groups';
import type { FileChange } from '../../../model/git/changes';
import { isFile, type Entry } from '../../../model/git/oid';
import { isMerge, layOut } from '../../../model/plan/graph';
import { absorbInto } from '../../../model/plan/patches';
import type { Plan, StepId } from '../../../model/plan/schema';
import type { Preview, StepResult } from '../../../model/preview/types';
import { hunksOf, touches, type FilePair, type Hunk } from './hunks';
import { joinLines, linesOf, withChosenLines } from './pieces';
import { shownHunks, type ShownHunk } from './shown-hunks';
import { isAsPlanned, type Uncommitted } from './uncommitted';

/** An uncommitted hunk, or a whole file, and where it goes. */
export interface Proposal {
  key: string;
  path: string;
  hunk: ShownHunk | null;
  target: { id: StepId; subject: string } | null;
  /** Why it stays uncommitted. */
  reason: string | null;
}

/** One step's change to a file, under the name that the file had then. */
interface Version extends FilePair {
  step: StepResult;
  path: string;
}

/** Finds the commit that last changed the lines of each uncommitted hunk, and gives the plan with all but `skip` put there. */
export async function absorb(
  repository: Repository,
  plan: Plan,
  preview: Preview,
  work: Uncommitted,
  skip: readonly string[] = [],
): Promise<{ proposals: Proposal[]; plan: Plan }> {
  const { store } = repository;
  const stack = stackOf(plan, preview);
  const changes = await diffTrees(store, work.from, work.to);
  const isEdit = ({ from, to }: FileChange): boolean =>
    !!from && !!to && isFile(from) && isFile(to) && from.oid !== to.oid;
  const histories = new Map<FileChange, Version[]>();
  for (const change of changes.filter(isEdit)) histories.set(change, await versionsOf(repository, stack, change.path));
  const pairs: FilePair[] = [...histories].flatMap(([change, versions]) => [change, ...versions]);
  const hunks = new Map((await hunksOf(repository, pairs)).map((found, n) => [pairs[n], found]));

  const proposals: Proposal[] = [];
  const edits = new Map<StepId, FileChange[]>();
  for (const change of changes) {
    const { path } = change;
    const own = hunks.get(change);
    const reason = !own
      ? wholeFileReason(change)
      : (await isAsPlanned(repository, work, preview, path))
        ? null
        : 'the plan changes this file already';
    if (!own || reason) {
      proposals.push({ key: path, path, hunk: null, target: null, reason });
      continue;
    }
    const shown = await shownHunks(repository, change, own);
    const placed = new Map<Version, Hunk[]>();
    own.forEach((hunk, n) => {
      const found = trace(hunk, histories.get(change) ?? [], hunks);
      const key = `${n} ${path}`;
      const target = found && { id: found.version.step.id, subject: found.version.step.subject };
      proposals.push({
        key,
        path,
        hunk: shown?.[n] ?? null,
        target,
        reason: found ? null : 'no commit of the plan changed these lines',
      });
      if (found && !skip.includes(key)) addTo(placed, found.version, found.hunk);
    });
    for (const [version, there] of placed) {
      const to = await withHunks(repository, version.to, change.to, there);
      addTo(edits, version.step.id, { path: version.path, from: version.to, to });
    }
  }

  const absorbed = [...edits].reduce((so, [id, files]) => absorbInto(so, id, files), plan);
  // A file that was renamed since has another name on disk than in its commit.
  const onDisk = proposals.flatMap(({ key, path, target }) => (target && !skip.includes(key) ? path : []));
  return { proposals, plan: { ...absorbed, absorbed: [...new Set([...plan.absorbed, ...onDisk])] } };
}

function wholeFileReason({ from, to }: FileChange): string {
  return !from
    ? 'a new file'
    : !to
      ? 'a deleted file'
      : from.oid === to.oid
        ? 'only its mode changed'
        : 'not a text file, or too large';
}

/** The branch's steps, newest first, down to the first merge or conflict: a change cannot be traced through those. */
function stackOf(plan: Plan, preview: Preview): StepResult[] {
  const results = new Map(preview.steps.map((result) => [result.id, result]));
  const stack: StepResult[] = [];
  for (const { step, depth } of [...layOut(plan.steps, plan.head)].reverse()) {
    if (depth || step.action === 'drop') continue;
    const result = results.get(step.id);
    if (isMerge(step) || !result?.change) break;
    stack.push(result);
  }
  return stack;
}

async function versionsOf(repository: Repository, stack: StepResult[], name: string): Promise<Version[]> {
  const { store } = repository;
  const versions: Version[] = [];
  let path = name;
  for (const step of stack) {
    if (!step.change) break;
    const [from, to] = [await entryAt(store, step.change.from, path), await entryAt(store, step.change.to, path)];
    if (from?.oid === to?.oid) continue;
    const renamed = from
      ? null
      : (await changedFiles(repository, step.change.from, step.change.to)).find((file) => file.path === path);
    versions.push({ step, path, from: from ?? renamed?.from ?? null, to });
    if (!from && !renamed?.from) break;
    path = renamed?.oldPath ?? path;
  }
  return versions;
}

/** Takes a hunk back through a file's versions until one changed lines at it or beside it. Gives its place in that one. */
function trace(
  start: Hunk,
  versions: Version[],
  hunks: Map<FilePair | undefined, Hunk[] | null>,
): { version: Version; hunk: Hunk } | null {
  let hunk = start;
  for (const version of versions) {
    const made = hunks.get(version);
    if (!made) return null;
    const { oldStart, oldCount } = hunk;
    if (
      !version.from ||
      made.some(({ newStart, newCount }) => touches(oldStart, oldStart + oldCount, newStart, newStart + newCount))
    ) {
      return { version, hunk };
    }
    const shift = made.reduce(
      (sum, other) => (other.newStart < oldStart ? sum + other.newCount - other.oldCount : sum),
      0,
    );
    hunk = { ...hunk, oldStart: oldStart - shift };
  }
  return null;
}

async function withHunks(
  { store }: Repository,
  file: Entry | null,
  edited: Entry | null,
  hunks: Hunk[],
): Promise<Entry | null> {
  const [before, after] = [await linesOf(store, file), await linesOf(store, edited)];
  const lines = withChosenLines(before, after, hunks, () => true);
  return file && { mode: file.mode, oid: store.write('blob', joinLines(lines)) };
}
