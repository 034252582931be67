import type { Outcome } from '../../engine/preview/outcome';
import { inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { entryAt } from '../../git/objects/tree-walk';
import { groupBy } from '../../model/collections/groups';
import { Memo } from '../../model/collections/memo';
import { isFile, isTree, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type { Plan } from '../../model/plan/schema';
import { projectKindOf } from '../../model/projects/kinds';
import { type PathReference, referencesIn, targetOf } from '../../model/projects/references';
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
  if (!plan.rules.length && !(await check.projectsIn(await store.treeOf(preview.tip), '')).length) return [];
  const { onto, base, tip } = plan.scope;
  const byNew = groupBy(
    [...rewrite.commits].filter(([old, now]) => old !== now || rewrite.added.has(old)),
    ([, now]) => now,
  );
  const faults = await inBatches(store, [...byNew], call, 'Checking project files', async ([commit, pairs]) => {
    const olds = [...pairs.map(([old]) => (rewrite.added.has(old) ? tip : old)), ...(onto === base ? [] : [onto])];
    const origins = await Promise.all(olds.map((oid) => store.treeOf(oid)));
    return check.faultsOf({ commit, tree: await store.treeOf(commit), origins });
  });
  const warnings = [...groupBy(faults.flat(), ({ code, path }) => code + path).values()].map(async (found) => {
    const { code, path, commit } = sure(found[0], 'fault');
    const commits = new Set(found.map((fault) => fault.commit)).size;
    const subject = show(subjectOf((await store.commit(commit)).message));
    const where = commits > 1 ? `In ${count(commits, 'commit')}, such as "${subject}"` : `In "${subject}"`;
    const details = [...new Set(found.map(({ detail }) => detail))];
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
  detail: string;
}

class ProjectCheck {
  private readonly projects = new Memo<[string, Oid][]>();
  private readonly faults = new Memo<string | null>();
  private readonly listed = new Memo<PathReference[]>();
  private readonly missing = new Memo<string[]>();

  constructor(
    private readonly store: ObjectStore,
    private readonly moves: readonly Move[],
  ) {}

  projectsIn(tree: Oid, folder: string): Promise<[path: string, blob: Oid][]> {
    return this.projects.get(tree + folder, async () => {
      const entries = [...(await this.store.tree(tree))];
      const own = entries.filter(([name, entry]) => isFile(entry) && projectKindOf(folder + name));
      const inner = entries
        .filter(([, entry]) => isTree(entry))
        .map(([name, { oid }]) => this.projectsIn(oid, `${folder}${name}/`));
      return [
        ...own.map(([name, { oid }]): [string, Oid] => [folder + name, oid]),
        ...(await Promise.all(inner)).flat(),
      ];
    });
  }

  async faultsOf({ commit, tree, origins }: Pair): Promise<ProjectFault[]> {
    if (origins.includes(tree)) return [];
    const faults: ProjectFault[] = [];
    for (const [path, blob] of await this.projectsIn(tree, '')) {
      const oldPaths = [...new Set([path, ...oldPathsOf(path, this.moves)])];
      const detail = await this.newFault(path, blob, oldPaths, origins);
      if (detail) faults.push({ code: 'project-malformed', commit, path, detail });
      for (const gone of await this.takenAway(path, blob, oldPaths, { commit, tree, origins }))
        faults.push({ code: 'project-lists-missing-file', commit, path, detail: gone });
    }
    return faults;
  }

  private async newFault(path: string, blob: Oid, oldPaths: string[], origins: Oid[]): Promise<string | null> {
    const entries = await Promise.all(origins.flatMap((tree) => oldPaths.map((old) => entryAt(this.store, tree, old))));
    const olds = entries.flatMap((entry) => (entry && isFile(entry) ? entry.oid : []));
    const faultOf = (oid: Oid): Promise<string | null> =>
      this.faults.get(oid + path, async () => (await import('./merge')).faultOfProject(path, await this.read(oid)));
    const fault = olds.includes(blob) ? null : await faultOf(blob);
    return fault && !(await Promise.all(olds.map(faultOf))).some(Boolean) ? fault : null;
  }

  private async takenAway(path: string, blob: Oid, oldPaths: string[], { tree, origins }: Pair): Promise<string[]> {
    const listed = await this.listed.get(blob + path, async () =>
      referencesIn(path, toRaw(await this.read(blob))).filter(({ kind }) => kind === 'file'),
    );
    const gone: string[] = [];
    const lacking = new Set(await this.lacking(tree, blob + path, () => listed.map((each) => targetOf(path, each))));
    for (const reference of lacking.size ? listed.filter((each) => lacking.has(targetOf(path, each))) : []) {
      const before = [
        ...oldPaths.map((old) => targetOf(old, reference)),
        ...oldPathsOf(targetOf(path, reference), this.moves),
      ];
      const lacked = await Promise.all(origins.map((origin) => this.lacking(origin, String(before), () => before)));
      if (lacked.some((paths) => paths.length < before.length)) gone.push(reference.path);
    }
    return gone;
  }

  /** Those of the paths that a folder does not have in any letter case. `key` stands for the paths. */
  private lacking(tree: Oid, key: string, paths: () => string[]): Promise<string[]> {
    return this.missing.get(tree + key, async () => {
      const entries = groupBy(await this.store.tree(tree), ([name]) => name.toLowerCase());
      const lacking: string[] = [];
      for (const [name, within] of groupBy(paths(), (path) => path.split('/')[0] ?? '')) {
        let rest = within.map((path) => path.slice(name.length));
        for (const [n, [, entry]] of (entries.get(name.toLowerCase()) ?? []).entries()) {
          const inner = rest.map((path) => path.slice(1));
          const variant = n ? String(inner) : `${key}/${name}`;
          rest = isTree(entry) ? (await this.lacking(entry.oid, variant, () => inner)).map((path) => `/${path}`) : [];
        }
        lacking.push(...rest.map((path) => name + path));
      }
      return lacking;
    });
  }

  private async read(blob: Oid): Promise<Buffer> {
    return ((await this.store.info(blob))?.size ?? 0) > largestProject ? Buffer.alloc(0) : this.store.blob(blob);
  }
}
