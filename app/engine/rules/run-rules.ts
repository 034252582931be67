import type { History, Tip } from '../../git/history/history';
import type { Commit } from '../../git/objects/commit';
import { entryAt, listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { isFile, type Oid } from '../../model/git/oid';
import { isTag, type RefMove, type Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { noIdentity } from '../../model/refusals/no-identity';
import { sure } from '../../model/refusals/refusal';
import type { Warning } from '../../model/refusals/warning';
import { rulesOf } from '../../model/rules/kinds';
import type { Rule } from '../../model/rules/schema';
import { count, listOf, shortRef } from '../../model/text/show';
import type { Prover } from '../proof/prover';
import { isExtendedOnly } from './extend';
import type { Normalizer } from './line-endings';
import { correctCommit, correctLine } from './mailmap';
import { reparent, type Placed, type Reparented, type Reshaping } from './reparent';
import type { RuledHistory } from './ruled-history';
import { retag, signaturesLost } from './tags';
import { TreeMaps } from './tree-maps';
import {
  changedTags,
  idleCorrections,
  idleRules,
  illegible,
  leftUntracked,
  shallowClone,
  stashesHold,
} from './warnings';

export interface Run {
  repository: Repository;
  normalizer: Normalizer;
  prover: Prover;
  history: History;
  rules: readonly Rule[];
  refs: Refs;
  tips: readonly Tip[];
  /** Commits of the history that no tip reaches. */
  beyond: readonly Oid[];
  /** When a change-over commit counts as made. */
  time: string;
  call: CallContext;
}

const extendedFile = { ignore: '.gitignore', 'line-endings': '.gitattributes' } as const;

export async function runRules(run: Run): Promise<RuledHistory> {
  const { repository, history, rules, tips, call } = run;
  const maps = await TreeMaps.compute(repository.store, history, rules, run.normalizer, call);
  const openings = new Map<Oid, Oid>();
  const needed = [...tips.map(({ commit }) => commit), ...run.beyond];
  const rebuilt = reparent(repository.store, history, await reshaping(run, maps, openings), needed);
  const closings = await changeOvers(run, maps, rebuilt);
  const { moves, unsigned } = await moveRefs(run, rebuilt, closings);

  const commits = new Map<Oid, Oid>();
  for (const [old, placed] of rebuilt.placed) if (placed && placed.oid !== old) commits.set(old, placed.oid);
  const { dropped } = rebuilt;
  const claim = {
    rules,
    old: [...history.commits.keys()],
    commits,
    dropped,
    openings: new Set(openings.values()),
    closings,
  };
  const blockers = await run.prover.check(claim, call);

  const [disk, stashes] = await Promise.all([onDisk(run, maps), moves.length ? countStashes(run) : 0]);
  const endingsChange = closings.size > 0 || [...maps.final].some(([oid, tree]) => tree !== maps.reshaped.get(oid));
  const warnings = [
    ...unsigned,
    ...idleRules(maps),
    ...idleCorrections(history, rules),
    ...(await changedTags(repository, history, tips, maps)),
    ...disk.warnings,
    ...(stashes ? [stashesHold(stashes, endingsChange)] : []),
    ...(history.boundary.size ? [shallowClone] : []),
  ];
  return {
    commits,
    dropped,
    moves,
    config: await settings(run, stashes > 0 && endingsChange),
    title: `Clean up with ${count(rules.length, 'rule')}`,
    warnings,
    blockers,
    writesToDisk: (path) => disk.written.has(path),
    openings,
    closings,
    added: 0,
    checked: history.commits.size,
    removed: [...maps.paths()].flatMap(([path, goes]) => (goes ? [path] : [])).sort(),
  };
}

async function reshaping({ repository, history, rules }: Run, maps: TreeMaps, made: Map<Oid, Oid>): Promise<Reshaping> {
  const { store } = repository;
  const corrections = rulesOf(rules, 'mailmap').flatMap((rule) => rule.corrections);
  const early = [...rulesOf(rules, 'ignore'), ...rulesOf(rules, 'line-endings')].filter(
    (rule) => rule.opening && !('way' in rule && rule.way === 'change-over'),
  );
  const tree = await maps.extend(store.emptyTree, early);
  // A first commit that has the lines already needs no opening, which also keeps a second run from adding another.
  const lacking = new Set<Oid>();
  for (const [oid, commit] of early.length ? history.commits : []) {
    if (!commit.parents.length && (await maps.extend(commit.tree, early)) !== commit.tree) lacking.add(oid);
  }
  const message = `Add ${listOf([...new Set(early.map(({ kind }) => extendedFile[kind]))])}\n`;
  return {
    revise: (oid, commit) => ({ ...correctCommit(commit, corrections), tree: sure(maps.final.get(oid), 'new tree') }),
    beneath: (oid, { author, committer, headers }): Placed | null => {
      if (!lacking.has(oid)) return null;
      const encoding = headers.filter(([name]) => name === 'encoding');
      const opening = store.writeCommit({ tree, parents: [], author, committer, headers: encoding, message });
      made.set(oid, opening);
      return { oid: opening, tree };
    },
  };
}

/** The commits that convert line endings on top of each branch, by the branch's old tip. */
async function changeOvers(run: Run, maps: TreeMaps, { placed }: Reparented): Promise<Map<Oid, Oid>> {
  const closings = new Map<Oid, Oid>();
  if (!rulesOf(run.rules, 'line-endings').some(({ way }) => way === 'change-over')) return closings;
  const user = await userLine(run);
  for (const { commit } of run.tips.filter(({ name }) => !isTag(name))) {
    const below = sure(placed.get(commit), 'new tip');
    const tree = await maps.changeOver(below.tree);
    const message = 'Normalize line endings\n\nText files are stored with LF from here on. Nothing else changes.\n';
    const closing: Commit = { tree, parents: [below.oid], author: user, committer: user, headers: [], message };
    if (tree !== below.tree) closings.set(commit, run.repository.store.writeCommit(closing));
  }
  return closings;
}

async function userLine({ repository, time }: Run): Promise<string> {
  const line = await repository.git.text(['var', 'GIT_COMMITTER_IDENT'], { expect: 'any' });
  if (line) return `${line.slice(0, line.lastIndexOf('>') + 1)} ${time}`;
  throw noIdentity('The change-over commit needs an author');
}

export async function moveRefs(
  { repository, rules, tips }: Pick<Run, 'repository' | 'rules' | 'tips'>,
  { placed, requote }: Reparented,
  closings: ReadonlyMap<Oid, Oid>,
): Promise<{ moves: RefMove[]; unsigned: Warning[] }> {
  const corrections = rulesOf(rules, 'mailmap').flatMap((rule) => rule.corrections);
  const tagger = (line: string): string => correctLine(line, corrections);
  const results = await Promise.all(
    tips.map(async ({ name, oid, commit: old }) => {
      const commit = (isTag(name) ? null : closings.get(old)) ?? sure(placed.get(old), 'new tip').oid;
      const tag = oid === old ? null : await retag(repository.store, oid, { commit, message: requote, tagger });
      return { move: { name, from: oid, to: tag?.oid ?? commit }, unsigned: tag?.unsigned };
    }),
  );
  const names = results.filter(({ unsigned }) => unsigned).map(({ move }) => shortRef(move.name));
  return {
    moves: results.map(({ move }) => move).filter(({ from, to }) => from !== to),
    unsigned: signaturesLost(names),
  };
}

/** What the rules mean for the checked-out files: only those that are injected, extended or moved are written. */
async function onDisk(
  { repository, refs, rules }: Run,
  maps: TreeMaps,
): Promise<{ written: Set<string>; warnings: Warning[] }> {
  const { store } = repository;
  const written = new Set<string>();
  const after = refs.head && maps.reshaped.get(refs.head);
  if (!refs.head || !after || !repository.location.workTree) return { written, warnings: [] };
  const files = await listFiles(store, await store.treeOf(refs.head));
  const removed: string[] = [];
  for (const path of files.keys()) {
    const destination = maps.destination(refs.head, path);
    if (!destination) removed.push(path);
    else if (destination !== path) written.add(path).add(destination);
  }
  const extended = await maps.extend(after, rulesOf(rules, 'line-endings'));
  for (const path of [...Object.values(extendedFile), ...rulesOf(rules, 'inject').map(({ path }) => path)]) {
    const entry = await entryAt(store, extended, path);
    if (entry && entry.oid !== files.get(path)?.oid) written.add(path);
  }
  const warnings = await leftUntracked(repository, removed, after);
  for (const path of [...written].filter(isExtendedOnly)) {
    const entry = files.get(path);
    if (entry && isFile(entry)) warnings.push(...illegible(path, await store.blob(entry.oid)));
  }
  return { written, warnings };
}

async function countStashes({ repository, refs }: Run): Promise<number> {
  if (!refs.all.has('refs/stash')) return 0;
  return Number(await repository.git.text(['rev-list', '--walk-reflogs', '--count', 'refs/stash', '--']));
}

async function settings({ repository, rules }: Run, renormalize: boolean): Promise<Record<string, string>> {
  const keys = [
    ...(rulesOf(rules, 'autocrlf').length ? ['core.autocrlf'] : []),
    ...(renormalize ? ['merge.renormalize'] : []),
  ];
  // Only the repository's own file counts: an IDE's Git may not find the others.
  const own = keys.length ? (await repository.config()).settings.filter(({ scope }) => scope === 'local') : [];
  const unset = keys.filter((key) => own.findLast((setting) => setting.key === key)?.value !== 'true');
  return Object.fromEntries(unset.map((key) => [key, 'true']));
}
