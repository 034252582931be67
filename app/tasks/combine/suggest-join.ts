import { relocate } from '../../engine/joins/past';
import { commitInfo } from '../../git/history/commit-info';
import { inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { diffTrees, listFiles } from '../../git/objects/tree-walk';
import { walk } from '../../git/repository/ancestry';
import type { Repository } from '../../git/repository/repository';
import type { Oid } from '../../model/git/oid';
import { namePart } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { sure } from '../../model/refusals/refusal';
import type { Relocation } from '../../model/rules/schema';

export interface JoinChoice {
  oid: Oid;
  subject: string;
  time: number;
  /** How many files differ from the first newer commit's, once the project's folder is moved. */
  differing: number;
}

export interface JoinSuggestion {
  root: Oid;
  /** Newest first. */
  choices: JoinChoice[];
  best: Oid;
  move: Relocation | null;
}

const mostCompared = 1000;
const mostNamesakes = 20;

export async function firstCommit(repository: Repository, tip: Oid): Promise<Oid> {
  return sure((await walk(repository, [tip], [], ['--first-parent', '--max-parents=0']))[0], 'first commit').oid;
}

/** Finds the older commit that is most like the first newer one. Of equals, the latest wins. */
export async function suggestJoin(
  repository: Repository,
  older: Oid,
  newer: Oid,
  call: CallContext,
): Promise<JoinSuggestion> {
  const { store } = repository;
  const root = await firstCommit(repository, newer);
  const wanted = await store.treeOf(root);
  const move = await findMove(store, await store.treeOf(older), wanted);
  const nodes = await walk(repository, [older], [], ['--topo-order', `--max-count=${mostCompared}`]);
  const choices = await inBatches(store, nodes, call, 'Comparing files', async ({ oid }) => {
    const { subject, author } = await commitInfo(store, oid);
    const tree = await store.treeOf(oid);
    const changes = await diffTrees(store, move ? await relocate(store, tree, move) : tree, wanted);
    // Files that the new repository left behind, such as build output, say little about when it started.
    const distance = changes.reduce((sum, { to }) => sum + (to ? 1 : 0.001), 0);
    return { oid, subject, time: author.time, differing: changes.length, distance };
  });
  const best = choices.reduce((a, b) => (b.distance < a.distance ? b : a));
  return { root, choices, best: best.oid, move };
}

/** Every pair of files with one name votes for the two folders in which the rest of their paths is the same. */
export async function findMove(store: ObjectStore, older: Oid, newer: Oid): Promise<Relocation | null> {
  const byName = new Map<string, string[]>();
  for (const path of (await listFiles(store, older)).keys()) {
    const namesakes = byName.get(namePart(path)) ?? [];
    if (namesakes.length < mostNamesakes) byName.set(namePart(path), [...namesakes, path]);
  }
  const votes = new Map<string, number>([['\0', 0]]);
  for (const path of (await listFiles(store, newer)).keys()) {
    for (const namesake of byName.get(namePart(path)) ?? []) {
      const [from, to] = [namesake.split('/'), path.split('/')];
      while (from.length && from.at(-1) === to.at(-1)) for (const names of [from, to]) names.pop();
      const key = `${from.join('/')}\0${to.join('/')}`;
      votes.set(key, (votes.get(key) ?? 0) + 1);
    }
  }
  const [winner] = [...votes].reduce((a, b) => (b[1] > a[1] ? b : a));
  const [from = '', to = ''] = winner.split('\0');
  return from === to ? null : { from, to };
}
