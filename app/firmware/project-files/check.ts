import type { Outcome } from '../../engine/preview/outcome';
import { inBatches } from '../../git/objects/batches';
import { PathList } from '../../git/objects/path-list';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { entryAt, folderOf, listFiles } from '../../git/objects/tree-walk';
import { groupBy } from '../../model/collections/groups';
import { Memo } from '../../model/collections/memo';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { projectKindOf } from '../../model/projects/kinds';
import { referencesIn, targetOf } from '../../model/projects/references';
import { sure } from '../../model/refusals/refusal';
import { advice, type Warning } from '../../model/refusals/warning';
import type { Move } from '../../model/rules/kinds/kind';
import { movesOf, oldPathsOf } from '../../model/rules/paths';
import { count, listOf, show, subjectOf } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';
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
  const check = new ProjectCheck(store, movesOf(ruled.rules?.maps.rules ?? []));
  if (!plan.rules.length && !(await check.hasProjects(await store.treeOf(preview.tip)))) return [];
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
  const faults = await inBatches(store, pairs, call, doing, (pair) => check.faultsOf(pair));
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
  /** The files that it lists and that may be gone, with the paths that each can have had. */
  listed: { written: string; target: string; before: string[] }[];
  targets: PathList;
  before: PathList;
  /** By what the new tree has of them, and by what an old one had. */
  gone: Map<readonly string[], Map<readonly string[], string[]>>;
}

/** First compares all trees, which clears nearly every project file, and then follows the rest through each commit. */
class ProjectCheck {
  /** The names, in lower case, of the files that some commit loses. */
  private readonly lost = new Set<string>();
  private readonly malformed = new Set<string>();
  private readonly compared = new Map<string, Map<Row, Row | undefined>>();
  private readonly faults = new Memo<string | null>();
  private readonly suspects = new Map<string, Map<Row, Suspect[] | Promise<Suspect[]>>>();

  constructor(
    private readonly store: ObjectStore,
    private readonly moves: readonly Move[],
  ) {}

  async hasProjects(tree: Oid): Promise<boolean> {
    return [...(await listFiles(this.store, tree)).keys()].some(projectKindOf);
  }

  async compare(before: Oid, after: Oid, folder: string): Promise<void> {
    const { store } = this;
    const [old, now] = await Promise.all([store.tree(before), store.tree(after)]);
    const seen = this.compared.get(folder) ?? new Map<Row, Row | undefined>();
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
      else if (isFile(b.entry) && projectKindOf(path))
        waiting.push(this.faultOf(path, b.entry.oid).then((fault) => fault && this.malformed.add(b.entry.oid + path)));
    });
    await Promise.all(waiting);
  }

  hasDoubts(): boolean {
    return this.lost.size + this.malformed.size > 0;
  }

  /** Call once all trees have been compared. */
  async faultsOf({ commit, tree, origins }: Pair): Promise<ProjectFault[]> {
    const faults: ProjectFault[] = [];
    for (const suspect of origins.includes(tree) ? [] : await this.suspectsIn(tree, '')) {
      const { path, blob } = suspect;
      const detail = this.malformed.has(blob + path) && (await this.newFault(suspect, origins));
      if (detail) faults.push({ code: 'project-malformed', commit, path, details: [detail] });
      for (const origin of origins) {
        const details = await this.takenAway(suspect, origin, tree);
        if (details.length) faults.push({ code: 'project-lists-missing-file', commit, path, details });
      }
    }
    return faults;
  }

  private async suspectsIn(tree: Oid, folder: string): Promise<Suspect[]> {
    const known = this.suspects.get(folder) ?? new Map<Row, Suspect[] | Promise<Suspect[]>>();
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
    const listed = referencesIn(path, toRaw(await this.read(blob))).flatMap((reference) => {
      const mayBeGone = this.moves.length > 0 || this.lost.has(reference.path.replace(/^.*[\\/]/, '').toLowerCase());
      if (reference.kind !== 'file' || !mayBeGone) return [];
      const target = targetOf(path, reference);
      const before = [...oldPaths.map((old) => targetOf(old, reference)), ...oldPathsOf(target, this.moves)];
      return { written: reference.path, target, before };
    });
    if (!listed.length && !this.malformed.has(blob + path)) return [];
    const [targets, before] = [
      PathList.of(listed.map(({ target }) => target)),
      PathList.of(listed.flatMap((each) => each.before)),
    ];
    return [{ path, blob, oldPaths, listed, targets, before, gone: new Map() }];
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

  private async takenAway({ listed, targets, before, gone }: Suspect, origin: Oid, tree: Oid): Promise<string[]> {
    const [has, had] = [await targets.foundIn(this.store, tree), await before.foundIn(this.store, origin)];
    const known = gone.get(has) ?? new Map<readonly string[], string[]>();
    gone.set(has, known);
    if (!known.has(had)) {
      const [now, old] = [new Set(has), new Set(had)];
      known.set(
        had,
        listed.flatMap((each) =>
          !now.has(each.target) && each.before.some((path) => old.has(path)) ? each.written : [],
        ),
      );
    }
    return known.get(had) ?? [];
  }

  private async read(blob: Oid): Promise<Buffer> {
    return ((await this.store.info(blob))?.size ?? 0) > largestProject ? Buffer.alloc(0) : this.store.blob(blob);
  }
}
