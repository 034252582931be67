import type { Outcome } from '../../engine/preview/outcome';
import type { TreeMaps } from '../../engine/rules/tree-maps';
import { inBatches } from '../../git/objects/batches';
import { PathList } from '../../git/objects/path-list';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { entryAt, folderOf, listFiles } from '../../git/objects/tree-walk';
import { groupBy } from '../../model/collections/groups';
import { Memo } from '../../model/collections/memo';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { projectKindOf } from '../../model/projects/kinds';
import { listedIn, targetOf } from '../../model/projects/references';
import { sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Move } from '../../model/rules/kinds/kind';
import { movesOf, oldPathsOf } from '../../model/rules/paths';
import { count, listOf, show, subjectOf } from '../../model/text/show';
import { rawOrUtf16 } from '../../system/text/unicode';
import { largestProject } from './bytes';

interface Pair {
  commit: Oid;
  tree: Oid;
  /** The trees that it is made from: those of its old commits, and of a new base. */
  origins: Oid[];
}

const mostNamed = 3;

/** Says where a plan leaves a project file malformed, or listing a file that is gone, unless it was so before. */
export async function projectWarnings(
  store: ObjectStore,
  plan: Plan,
  { rewrite, ruled, preview }: Outcome,
  call: CallContext = {},
): Promise<Warning[]> {
  const check = new ProjectCheck(store, ruled.rules?.maps);
  // Rules that remove files have met every path of the history.
  const met = [...(ruled.rules?.maps.paths().keys() ?? [])];
  const mayHaveHad = plan.rules.length > 0 && (!met.length || !!ruled.graft || met.some(projectKindOf));
  if (!mayHaveHad && !(await check.hasProjects(await store.treeOf(preview.tip)))) return [];
  const { onto, base, tip } = plan.scope;
  const byNew = groupBy(
    [...rewrite.commits].filter(([old, now]) => old !== now || rewrite.added.has(old)),
    ([, now]) => now,
  );
  const doing = 'Checking project files';
  const pairs = await inBatches(store, [...byNew], call, doing, async ([commit, made]): Promise<Pair> => {
    const olds = [...made.map(([old]) => (rewrite.added.has(old) ? tip : old)), ...(onto === base ? [] : [onto])];
    const [tree, origins] = [await store.treeOf(commit), await Promise.all(olds.map((oid) => store.treeOf(oid)))];
    await Promise.all(origins.map((origin) => check.compare(origin, tree, '')));
    return { commit, tree, origins };
  });
  if (!check.hasDoubts()) return [];
  const suspects = await inBatches(store, pairs, call, doing, (pair) => check.suspectsOf(pair));
  const faults = await inBatches(store, pairs, call, doing, (pair, n) => check.faultsOf(pair, suspects[n] ?? []));
  const warnings = [...groupBy(faults.flat(), ({ code, path }) => code + path).values()].map(async (found) => {
    const { code, path, commit } = sure(found[0], 'fault');
    const commits = new Set(found.map((fault) => fault.commit)).size;
    const subject = show(subjectOf((await store.commit(commit)).message));
    const where = commits > 1 ? `In ${count(commits, 'commit')}, such as "${subject}"` : `In "${subject}"`;
    const details = [...new Set([...new Set(found.map((fault) => fault.details))].flat())];
    const what =
      code === 'project-malformed'
        ? `the IDE could not open ${show(path)}: it ${details[0]}.`
        : `${show(path)} lists ${listOf(details, mostNamed)}, which the plan takes away.`;
    const cure =
      ruled.rules?.maps.rules.some(({ move }) => move && !move.updateReferences) && code !== 'project-malformed';
    return advice(
      code,
      `${where}, ${what}${cure ? ' A move can update references: --update-references, or the tick in its dialog.' : ''}`,
    );
  });
  return Promise.all(warnings);
}

interface ProjectFault {
  code: 'project-malformed' | 'project-lists-missing-file';
  commit: Oid;
  path: string;
  details: readonly string[];
}

/** A version of a project file that may have a fault in some commit. */
interface Suspect {
  path: string;
  blob: Oid;
  oldPaths: string[];
  listed: Listed[];
  /** By what the new tree has of all listed files, and by what an old one had. */
  gone: Map<Present, Map<Present, string[]>>;
}

/** A file that a project lists and that may be gone, with the paths that it can have had. */
interface Listed {
  written: string;
  target: string;
  before: string[];
}

type Present = ReadonlySet<string>;

/** First compares all trees, which clears nearly every project file, and then follows the rest through each commit. */
class ProjectCheck {
  /** The names, in lower case, of the files that some commit loses. */
  private readonly lost = new Set<string>();
  private readonly malformed = new Set<string>();
  private readonly compared = new Map<string, WeakMap<Row, Row | undefined>>();
  private readonly faults = new Memo<string | null>();
  private readonly suspects = new Map<string, WeakMap<Row, Suspect[] | Promise<Suspect[]>>>();
  /** By project file and written path, since its versions list much the same. */
  private readonly listed = new Map<string, Map<string, Listed | null>>();
  private readonly present = new Map<readonly string[], Present>();
  private readonly moves: readonly Move[];
  private lists: Record<'now' | 'before', PathList> | undefined;

  constructor(
    private readonly store: ObjectStore,
    private readonly maps: TreeMaps | undefined,
  ) {
    this.moves = movesOf(maps?.rules ?? []);
  }

  async hasProjects(tree: Oid): Promise<boolean> {
    return [...(await listFiles(this.store, tree)).keys()].some(projectKindOf);
  }

  async compare(before: Oid, after: Oid, folder: string): Promise<void> {
    const { store } = this;
    const [old, now] = await store.treePair(before, after);
    const seen = this.compared.get(folder) ?? new WeakMap<Row, Row | undefined>();
    this.compared.set(folder, seen);
    const waiting: Promise<unknown>[] = [];
    old.compare(now, (a, b) => {
      const row = b ?? a;
      if (!row || (seen.has(row) && seen.get(row) === a)) return;
      seen.set(row, a);
      const path = folder + row.name;
      if (isTree(row.entry))
        waiting.push(this.compare(folderOf(store, a?.entry), folderOf(store, b?.entry), `${path}/`));
      else if (!b) this.lost.add(row.name.toLowerCase());
      else if (isFile(b.entry) && projectKindOf(path) && !(a && this.maps?.onlyEndingsDiffer(a.entry.oid, b.entry.oid)))
        waiting.push(this.faultOf(path, b.entry.oid).then((fault) => fault && this.malformed.add(b.entry.oid + path)));
    });
    await Promise.all(waiting);
  }

  hasDoubts(): boolean {
    return this.lost.size + this.malformed.size > 0;
  }

  /** Call once all trees have been compared. */
  async suspectsOf({ tree, origins }: Pair): Promise<Suspect[]> {
    return origins.includes(tree) ? [] : this.suspectsIn(tree, '');
  }

  /** Call once all suspects are known. */
  async faultsOf({ commit, tree, origins }: Pair, suspects: readonly Suspect[]): Promise<ProjectFault[]> {
    if (!suspects.length) return [];
    const faults: ProjectFault[] = [];
    const [has, olds] = await Promise.all([
      this.presentIn('now', tree),
      Promise.all(origins.map((origin) => this.presentIn('before', origin))),
    ]);
    for (const suspect of suspects) {
      const { path, blob } = suspect;
      const detail = this.malformed.has(blob + path) && (await this.newFault(suspect, origins));
      if (detail) faults.push({ code: 'project-malformed', commit, path, details: [detail] });
      for (const had of olds) {
        const details = takenAway(suspect, had, has);
        if (details.length) faults.push({ code: 'project-lists-missing-file', commit, path, details });
      }
    }
    return faults;
  }

  private async suspectsIn(tree: Oid, folder: string): Promise<Suspect[]> {
    const known = this.suspects.get(folder) ?? new WeakMap<Row, Suspect[] | Promise<Suspect[]>>();
    this.suspects.set(folder, known);
    const inside: Promise<Suspect[]>[] = [];
    for (const row of (await this.store.tree(tree)).rows) {
      const found = known.get(row) ?? this.suspectsAt(folder + row.name, row.entry);
      known.set(row, found);
      if (found instanceof Promise) inside.push(found);
    }
    return (await Promise.all(inside)).flat();
  }

  private suspectsAt(path: string, entry: Entry): [] | Promise<Suspect[]> {
    if (isTree(entry)) return this.suspectsIn(entry.oid, `${path}/`);
    return isFile(entry) && projectKindOf(path) ? this.examine(path, entry.oid) : [];
  }

  private async examine(path: string, blob: Oid): Promise<Suspect[]> {
    const oldPaths = [...new Set([path, ...oldPathsOf(path, this.moves)])];
    const known = this.listed.get(path) ?? new Map<string, Listed | null>();
    this.listed.set(path, known);
    const listed: Listed[] = [];
    for (const reference of listedIn(path, rawOrUtf16(await this.read(blob)))) {
      const written = reference.path;
      if (!known.has(written)) {
        const target = targetOf(path, reference);
        const before = [...oldPaths.map((old) => targetOf(old, reference)), ...oldPathsOf(target, this.moves)];
        const mayBeGone = this.moves.length > 0 || this.lost.has(namePart(written).toLowerCase());
        known.set(written, mayBeGone ? { written, target, before } : null);
      }
      const each = known.get(written);
      if (each) listed.push(each);
    }
    return listed.length || this.malformed.has(blob + path) ? [{ path, blob, oldPaths, listed, gone: new Map() }] : [];
  }

  /** Equal answers are one set. */
  private async presentIn(when: 'now' | 'before', tree: Oid): Promise<Present> {
    if (!this.lists) {
      const all = [...this.listed.values()].flatMap((known) => [...known.values()].flatMap((each) => each ?? []));
      const [now, before] = [all.map(({ target }) => target), all.flatMap((each) => each.before)];
      this.lists = { now: PathList.of(now), before: PathList.of(before) };
    }
    const found = await this.lists[when].foundIn(this.store, tree);
    const present = this.present.get(found) ?? new Set(found);
    this.present.set(found, present);
    return present;
  }

  private async newFault({ path, blob, oldPaths }: Suspect, origins: Oid[]): Promise<string | null> {
    const entries = await Promise.all(origins.flatMap((tree) => oldPaths.map((old) => entryAt(this.store, tree, old))));
    const olds = entries.flatMap((entry) => (entry && isFile(entry) ? this.faultOf(path, entry.oid) : []));
    return (await Promise.all(olds)).some(Boolean) ? null : this.faultOf(path, blob);
  }

  private faultOf(path: string, blob: Oid): Promise<string | null> {
    return this.faults.get(blob + path, async () =>
      (await import('./merge')).faultOfProject(path, await this.read(blob)),
    );
  }

  private async read(blob: Oid): Promise<Buffer> {
    return ((await this.store.info(blob))?.size ?? 0) > largestProject ? Buffer.alloc(0) : this.store.blob(blob);
  }
}

function takenAway({ listed, gone }: Suspect, had: Present, has: Present): string[] {
  const known = gone.get(has) ?? new Map<Present, string[]>();
  const written =
    known.get(had) ??
    listed
      .filter(({ target, before }) => !has.has(target) && before.some((path) => had.has(path)))
      .map((each) => each.written);
  gone.set(has, known.set(had, written));
  return written;
}
