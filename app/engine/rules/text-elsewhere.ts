import type { WholeHistory } from '../../git/history/history';
import { inBatches } from '../../git/objects/batches';
import { parseHeaders } from '../../git/objects/commit';
import type { ObjectStore } from '../../git/objects/store';
import { readNotes } from '../../git/repository/notes';
import { isTree, modes, type Oid } from '../../model/git/oid';
import type { Refs } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { advice, type Warning } from '../../model/refusals/warning';
import { count, listOf, shortRef } from '../../model/text/show';
import { toRaw } from '../../system/text/raw';
import { isSought, reviseMessage } from './revise-message';
import type { TreeMaps } from './tree-maps';

/** Where replaced text stays, because no rule alters that. It only counts: to name a place could quote a secret. */
export async function textElsewhere(
  store: ObjectStore,
  { history, tips, refs }: WholeHistory,
  { rules, final }: TreeMaps,
  call: CallContext,
): Promise<Warning[]> {
  if (!rules.some((rule) => rule.seeks)) return [];
  const isIn = (text: string): boolean => isSought(text, rules);
  const { names, links } = await namesIn(store, final.values(), call);
  const targets = await Promise.all(Array.from(links, async (link) => toRaw(await store.blob(link))));
  const tags = await Promise.all(tips.flatMap(({ oid, commit }) => (oid === commit ? [] : store.read(oid, 'tag'))));
  const messages = [...history.commits.values(), ...tags.map(parseHeaders)].map(({ message }) => message);
  const found: [string[], what: string][] = [
    [messages.filter((message) => isIn(message) && reviseMessage(message, rules) === message), 'message'],
    [(await notesIn(store, refs)).filter(isIn), 'note'],
    [[...names].filter(isIn), 'file or folder name'],
    [targets.filter(isIn), 'symbolic link'],
    [tips.map(({ name }) => shortRef(name)).filter(isIn), 'branch or tag name'],
  ];
  const places = found.flatMap(([texts, what]) => (texts.length ? count(texts.length, what) : []));
  return places.length
    ? [advice('text-elsewhere', `The text stays in ${listOf(places, 4)}, which no rule changes.`)]
    : [];
}

async function notesIn(store: ObjectStore, refs: Refs): Promise<string[]> {
  const lists = [...refs.all.values()].flatMap(({ name, commit }) =>
    commit && name.startsWith('refs/notes/') ? readNotes(store, commit) : [],
  );
  const notes = (await Promise.all(lists)).flatMap((list) => [...list.values()]);
  return Promise.all(notes.map(async ({ oid }) => toRaw(await store.blob(oid))));
}

async function namesIn(
  store: ObjectStore,
  trees: Iterable<Oid>,
  call: CallContext,
): Promise<{ names: Set<string>; links: Set<Oid> }> {
  const [names, links, seen] = [new Set<string>(), new Set<Oid>(), new Set(trees)];
  for (let done = 0; done < seen.size;) {
    const level = [...seen].slice(done);
    done = seen.size;
    await inBatches(store, level, call, 'Searching file names', async (tree) => {
      for (const { name, entry } of (await store.tree(tree)).rows) {
        names.add(name);
        if (isTree(entry)) seen.add(entry.oid);
        else if (entry.mode === modes.symlink) links.add(entry.oid);
      }
    });
  }
  return { names, links };
}
