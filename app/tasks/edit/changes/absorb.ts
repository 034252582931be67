import { carryEdit } from '../../../engine/apply/carry';
import { mainBranch } from '../../../engine/plans/create';
import type { Session } from '../../../engine/session';
import { diffTrees, entryAt } from '../../../git/objects/tree-walk';
import type { Repository } from '../../../git/repository/repository';
import { addTo } from '../../../model/collections/groups';
import type { FileChange } from '../../../model/git/changes';
import { type Entry, isFile } from '../../../model/git/oid';
import { valueOf } from '../../../model/git/refs';
import type { CallContext } from '../../../model/host/call';
import { setFollows } from '../../../model/plan/edit';
import { absorbInto } from '../../../model/plan/patches';
import type { Plan, StepId } from '../../../model/plan/schema';
import type { Preview } from '../../../model/preview/types';
import { isCleanup } from '../../../model/rules/kinds';
import { FileVersions, type Version } from './file-versions';
import { type FilePair, type Hunk, hunksOf, touches } from './hunks';
import { joinLines, linesOf, withChosenLines } from './pieces';
import { type ShownHunk, shownHunks } from './shown-hunks';
import type { Uncommitted } from './uncommitted';

/** An uncommitted hunk, or a whole file, and where it goes. */
export interface Proposal {
  key: string;
  path: string;
  hunk: ShownHunk | null;
  target: { id: StepId; subject: string } | null;
  /** Why it stays uncommitted. */
  reason: string | null;
}

/** An uncommitted change to a text file, made to the file as the plan leaves it. */
interface Edit {
  onDisk: { path: string; from: Entry; to: Entry };
  planned: { from: Entry; to: Entry };
  versions: Version[];
}

export interface Absorbed {
  proposals: Proposal[];
  plan: Plan;
}

/**
 * Finds the commit that last changed the lines of each uncommitted hunk, and gives the plan with all but `skip` put there.
 * Branches that stand on those commits follow, so that a stack stays one line.
 */
export async function absorb(
  session: Session,
  plan: Plan,
  work: Uncommitted,
  skip: readonly string[] = [],
  call?: CallContext,
): Promise<Absorbed> {
  // Patches name files as they are before the clean-up rules.
  const previewOf = async (of: Plan): Promise<Preview> =>
    (await session.preview({ ...of, rules: of.rules.filter((rule) => !isCleanup(rule)) }, call)).preview;
  const before = await previewOf(plan);
  const placed = await placeHunks(session.repository, plan, before, work, new Set(skip));
  if (placed.plan === plan) return placed;
  const { refs } = await session.snapshot();
  const sources = new Set(plan.steps.map(({ source }) => source));
  const decided = new Set(before.followers.map(({ ref }) => ref));
  const stacked = (await previewOf(placed.plan)).followers.filter(
    ({ ref, busyIn }) => !busyIn && !decided.has(ref) && sources.has(valueOf(refs, ref)) && ref !== mainBranch(refs),
  );
  return { ...placed, plan: stacked.reduce((so, { ref }) => setFollows(so, ref, true), placed.plan) };
}

async function placeHunks(
  repository: Repository,
  plan: Plan,
  preview: Preview,
  work: Uncommitted,
  skip: ReadonlySet<string>,
): Promise<Absorbed> {
  const { store } = repository;
  const [past, final] = [await FileVersions.read(repository, plan, preview), await store.treeOf(preview.tip)];
  const changes = await diffTrees(store, work.from, work.to);
  const edits = new Map<FileChange, Edit | 'clashes'>();
  for (const change of changes) {
    const { path, from, to } = change;
    if (!from || !to || !isFile(from) || !isFile(to) || from.oid === to.oid) continue;
    const last = await entryAt(store, final, path);
    const edited = last && (await carryEdit(repository, path, from, to, last));
    if (!last || !edited) edits.set(change, 'clashes');
    else
      edits.set(change, {
        onDisk: { path, from, to },
        planned: { from: last, to: edited },
        versions: await past.of(path),
      });
  }
  const pairs = [...edits.values()].flatMap((edit): FilePair[] =>
    edit === 'clashes' ? [] : [edit.planned, ...edit.versions],
  );
  const hunks = new Map((await hunksOf(repository, pairs)).map((found, n) => [pairs[n], found]));

  const proposals: Proposal[] = [];
  const byStep = new Map<StepId, { patch: FileChange; taken: FileChange }[]>();
  for (const change of changes) {
    const { path } = change;
    const edit = edits.get(change);
    const own = edit && edit !== 'clashes' && hunks.get(edit.planned);
    if (!own || !own.length) {
      const reason = edit === 'clashes' || own ? 'the plan changes these lines already' : wholeFileReason(change);
      proposals.push({ key: path, path, hunk: null, target: null, reason });
      continue;
    }
    const shown = await shownHunks(repository, edit.planned, own);
    const placed = new Map<Version, { there: Hunk; here: Hunk }[]>();
    own.forEach((hunk, n) => {
      const found = trace(hunk, edit.versions, hunks);
      const key = `${n} ${path}`;
      const target = found && { id: found.version.step.id, subject: found.version.step.subject };
      const reason = found ? null : 'no commit of the plan changed these lines';
      proposals.push({ key, path, hunk: shown?.[n] ?? null, target, reason });
      if (found && !skip.has(key)) addTo(placed, found.version, { there: found.hunk, here: hunk });
    });
    for (const [version, list] of placed) {
      const to = await withHunks(
        repository,
        version.to,
        edit.planned.to,
        list.map(({ there }) => there),
      );
      const taken = await onDisk(
        repository,
        edit,
        list.map(({ here }) => here),
      );
      addTo(byStep, version.step.id, { patch: { path: version.path, from: version.to, to }, taken });
    }
  }
  let absorbed = plan;
  for (const [id, files] of byStep) {
    absorbed = absorbInto(
      absorbed,
      id,
      files.map(({ patch }) => patch),
      files.map(({ taken }) => taken),
    );
  }
  return { proposals, plan: absorbed };
}

/** Some hunks of an edit, as a change to the checked-out file. */
async function onDisk(repository: Repository, edit: Edit, hunks: Hunk[]): Promise<FileChange> {
  const { path, from, to } = edit.onDisk;
  const chosen = await withHunks(repository, edit.planned.from, edit.planned.to, hunks);
  return { path, from, to: (chosen && (await carryEdit(repository, path, edit.planned.from, chosen, from))) ?? to };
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
