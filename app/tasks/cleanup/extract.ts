import { emptyPlan, requireTip } from '../../engine/plans/create';
import { readingFault } from '../../engine/rules/extend';
import { linesWithin, moveSubmodules, type PatternFile } from '../../engine/rules/moved-patterns';
import type { Session } from '../../engine/session';
import { followingTips } from '../../git/history/history';
import type { ObjectStore } from '../../git/objects/store';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { mergeSpans } from '../../model/cleanup/spans';
import { groupBy } from '../../model/collections/groups';
import { ancestorsIn } from '../../model/git/graph';
import { isFile, isTree, type Oid } from '../../model/git/oid';
import { foldersAbove, isWithin, relocated } from '../../model/git/paths';
import { literalPattern } from '../../model/git/patterns';
import { isBranch, valueOf } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { setScope } from '../../model/plan/edit';
import type { Plan } from '../../model/plan/schema';
import { Refusal } from '../../model/refusals/refusal';
import type { Move } from '../../model/rules/kinds/kind';
import type { Rule } from '../../model/rules/schema';
import { show } from '../../model/text/show';
import { fromRaw, toRaw } from '../../system/text/raw';
import { Cleaner } from './cleaner';
import { type Rename, renamesOf } from './other-names';
import type { Survey, SurveyedPath } from './survey';

export interface Extraction {
  plan: Plan;
  /** Where its files were before they came into the folder. */
  earlier: string[];
}

/** The plan whose result is one folder's history, with that folder at the top. `more` are clean-up rules to go with it. */
export async function planExtraction(
  session: Session,
  folder: string,
  more: readonly Rule[],
  call: CallContext,
): Promise<Extraction> {
  const { repository, previewer } = session;
  const { store } = repository;
  const { refs } = await session.snapshot();
  const surveyed = await Cleaner.of(previewer.rewriter).survey(refs, [], call);
  if (![...surveyed.lives.keys()].some((path) => path.startsWith(`${folder}/`))) {
    const message = `No commit has a folder "${show(folder)}".`;
    throw new Refusal('no-such-folder', message, 'Give its path from the top folder. Letter case counts.');
  }
  const arrivals = await arrivalsIn(repository, surveyed, folder, call);
  const places = [folder, ...arrivals.map(({ from }) => from)];

  const positions = [...surveyed.history.commits.keys()];
  const spans = [...surveyed.lives.values()].flatMap(({ path, spans }) =>
    places.some((place) => isWithin(path, place)) ? spans : [],
  );
  const holding = new Set(mergeSpans(spans).flatMap(([first, last]) => positions.slice(first, last + 1)));
  const newest = [...holding].at(-1);
  for (const [oid, { parents }] of surveyed.history.commits)
    if (parents.some((parent) => holding.has(parent))) holding.add(oid);
  const isFirst = (oid: Oid): boolean =>
    !surveyed.history.commits.get(oid)?.parents.some((parent) => holding.has(parent));
  const tips = followingTips(refs);
  const stay = tips.flatMap(({ name, commit }) => (holding.has(commit) ? [] : name));
  const branch =
    [refs.current, ...tips.map(({ name }) => name)].find(
      (name) => isBranch(name) && valueOf(refs, name) && !stay.includes(name),
    ) ?? refs.current;
  const tip = requireTip(refs, branch);

  const latest = (await entryAt(store, await store.treeOf(tip), folder)) ? tip : newest;
  const settings = await settingsFrom(store, await store.treeOf(latest), folder, arrivals);
  const wanted = [...settings, ...more.flatMap((rule) => forExtraction(rule, places))];
  const firsts = [...holding].filter(isFirst);

  // A rule to keep would beat the user's own removals, so the folder is spared inside the one that removes.
  const rules: Rule[] = [
    { kind: 'remove', patterns: allBut(places), finding: 'extract' },
    ...laterUses(arrivals),
    ...arrivals.map(({ from, to }): Rule => ({ kind: 'move', from, to, finding: 'extract' })),
    { kind: 'move', from: folder, to: '' },
    ...wanted.flatMap((rule): Rule[] =>
      // A commit from before the folder would stay if it were given a file.
      rule.kind === 'inject' || rule.kind === 'line-endings' || rule.kind === 'lfs'
        ? firsts.map((from) => ({ ...rule, range: { from, to: null }, ...('opening' in rule && { opening: false }) }))
        : [rule],
    ),
  ];
  const plan = { ...emptyPlan(branch, tip), rules };
  return { plan: setScope(plan, { stay }), earlier: arrivals.map(({ from }) => from) };
}

/** A clean-up rule as it holds for the folder alone. What is added or moved is meant for this project's top folder. */
function forExtraction(rule: Rule, places: readonly string[]): Rule[] {
  if (rule.kind !== 'keep') return ['move', 'inject', 'ignore', 'autocrlf'].includes(rule.kind) ? [] : [rule];
  const patterns = rule.patterns.flatMap((pattern) =>
    places.flatMap((place) =>
      linesWithin(pattern, '.gitignore', place).map((line) =>
        line.replace(
          /^(!?)(\/?)/,
          (_, not: string, top: string) => `${not}${literalPattern(place)}/${top ? '' : '**/'}`,
        ),
      ),
    ),
  );
  return patterns.length ? [{ ...rule, patterns }] : [];
}

/** Patterns for everything outside these files and folders. */
function allBut(places: readonly string[]): string[] {
  const above = [...new Set(places.flatMap(foldersAbove))].sort();
  const outer = above.filter((folder) => !places.some((place) => isWithin(folder.slice(0, -1), place)));
  return [
    '/*',
    ...outer.flatMap((folder) => [`!${literalPattern(folder)}`, `${literalPattern(folder)}*`]),
    ...places.map((place) => `!${literalPattern(place)}`),
  ];
}

interface Arrival extends Move {
  /** The commits that made the move: one, or one on each of several branches. */
  commits: Oid[];
}

/** Once a file or folder has moved in, what comes to lie at its old place has nothing to do with it. */
function laterUses(arrivals: readonly Arrival[]): Rule[] {
  const left = arrivals.flatMap(({ from, commits }) => commits.map((commit) => ({ from, commit })));
  return Array.from(
    groupBy(left, ({ commit }) => commit),
    ([commit, places]): Rule => ({
      kind: 'remove',
      patterns: places.map(({ from }) => literalPattern(from)),
      range: { from: commit, to: null },
      finding: 'extract',
    }),
  );
}

/** The moves that take the folder's files from wherever they were before, oldest first. */
async function arrivalsIn(
  repository: Repository,
  { history, lives }: Survey,
  folder: string,
  call: CallContext,
): Promise<Arrival[]> {
  const { store } = repository;
  const livesIn = (place: string): SurveyedPath[] => [...lives.values()].filter(({ path }) => isWithin(path, place));
  const positions = new Map([...history.commits.keys()].map((oid, position) => [oid, position]));
  const arrivals: Arrival[] = [];
  const places = [folder];
  const isKnown = (path: string): boolean => places.some((place) => isWithin(path, place));
  const holdsKnown = (path: string): boolean => places.some((place) => isWithin(place, path));
  for (let done = 0; done < places.length;) {
    const latest = places.slice(done);
    done = places.length;
    const renames = await renamesOf(repository, history, latest.flatMap(livesIn), call);
    renames.sort((a, b) => (positions.get(a.commit) ?? 0) - (positions.get(b.commit) ?? 0));
    for (const rename of renames) {
      const place = latest.find((each) => isWithin(rename.to, each));
      if (!place) continue;
      const { commit } = rename;
      const made = arrivals.find(
        ({ from, to }) => isWithin(rename.from, from) && relocated(rename.from, from, to) === rename.to,
      );
      if (made && !made.commits.includes(commit)) {
        // What moved there, back and there again has left for good only the last time.
        const before = ancestorsIn(history.commits, commit);
        made.commits = [...made.commits.filter((other) => !before.has(other)), commit];
      }
      if (isKnown(rename.from) || holdsKnown(rename.from)) continue;
      const rest = rename.to.slice(place.length);
      const old = rest && rename.from.endsWith(rest) ? rename.from.slice(0, -rest.length) : '';
      const whole = { from: old, to: place };
      const isFolder = old && !holdsKnown(old) && (await movedWhole(store, whole, rename, renames));
      const { from, to } = isFolder ? whole : rename;
      arrivals.unshift({ from, to, commits: [commit] });
      places.push(from);
    }
  }
  return arrivals;
}

/** Whether most of a folder's files went this way, and the rest were deleted. One that lives on elsewhere is not to be given away. */
async function movedWhole(
  store: ObjectStore,
  { from, to }: Move,
  { commit, parent }: Rename,
  renames: readonly Rename[],
): Promise<boolean> {
  const had = await entryAt(store, await store.treeOf(parent), from);
  if (!had || (await entryAt(store, await store.treeOf(commit), from))) return false;
  const moved = renames.filter((each) => each.commit === commit && isWithin(each.from, from));
  const along = moved.filter((each) => each.to === relocated(each.from, from, to));
  return moved.every((each) => isWithin(each.to, to)) && along.length * 2 > (await listFiles(store, had.oid)).size;
}

/** What the files above the folder say of it today, for every commit of the new repository. */
async function settingsFrom(
  store: ObjectStore,
  tree: Oid,
  folder: string,
  arrivals: readonly Arrival[],
): Promise<Rule[]> {
  const ignored = await linesAbove(store, tree, folder, '.gitignore');
  const earlier = new Set<string>();
  for (const arrival of arrivals) for (const line of await ignoredAsBefore(store, tree, arrival)) earlier.add(line);
  const textOf = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');
  const texts = new Map([
    // Later lines win, and those for today's name are to.
    ['.gitignore', textOf([...[...earlier].filter((line) => !ignored.includes(line)), ...ignored])],
    ['.gitattributes', textOf(await linesAbove(store, tree, folder, '.gitattributes'))],
  ]);
  const sections = (await textAt(store, tree, '.gitmodules')).split(/^(?=\s*\[)/m);
  const move = { from: folder, to: '' };
  texts.set(
    '.gitmodules',
    sections.flatMap((text) => (moveSubmodules(text, move) === text ? [] : moveSubmodules(text, move))).join(''),
  );
  return [...texts].flatMap(([path, text]): Rule[] =>
    text ? [{ kind: 'inject', path, content: store.write('blob', fromRaw(text)), where: 'missing' }] : [],
  );
}

/**
 * Today's ignore rules that still call the folder by the name that it had before a move. One that was written after
 * the move is about whatever has come to lie there.
 */
async function ignoredAsBefore(store: ObjectStore, today: Oid, { from, commits }: Arrival): Promise<string[]> {
  const meant = new Set<string>();
  for (const commit of commits) {
    const before = await store.treeOf((await store.commit(commit)).parents[0]);
    const entry = await entryAt(store, before, from);
    if (entry && isTree(entry)) for (const line of await linesAbove(store, before, from, '.gitignore')) meant.add(line);
  }
  const lines = meant.size ? await linesAbove(store, today, from, '.gitignore') : [];
  return lines.filter((line) => /^!?\//.test(line) && meant.has(line));
}

/** What the files above a folder say of it, as a file in that folder would say it. */
async function linesAbove(store: ObjectStore, tree: Oid, folder: string, kind: PatternFile): Promise<string[]> {
  const lines: string[] = [];
  for (const above of ['', ...foldersAbove(folder)])
    lines.push(...linesWithin(await textAt(store, tree, above + kind), kind, folder.slice(above.length)));
  return lines;
}

async function textAt(store: ObjectStore, tree: Oid, path: string): Promise<string> {
  const entry = await entryAt(store, tree, path);
  const content = entry && isFile(entry) ? await store.blob(entry.oid) : null;
  return content && !readingFault(content) ? toRaw(content) : '';
}
