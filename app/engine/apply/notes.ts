import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { notesRefs, readNotes } from '../../git/repository/notes';
import type { Snapshot } from '../../git/repository/snapshot';
import type { PathEdit } from '../../model/git/changes';
import { gitTime } from '../../model/git/identity';
import { modes, type Oid } from '../../model/git/oid';
import type { RefMove } from '../../model/git/refs';

/** Copies notes to rewritten commits, as moves of the notes refs so that undo covers them. */
export async function followNotes(
  store: ObjectStore,
  snapshot: Snapshot,
  rewritten: [Oid, Oid][],
  isWhole: boolean,
): Promise<RefMove[]> {
  const { config, user } = snapshot;
  const mode = process.env.GIT_NOTES_REWRITE_MODE ?? config.get('notes.rewritemode') ?? 'concatenate';
  const moves: RefMove[] = [];
  for (const { name, commit } of notesRefs(snapshot, isWhole).filter(({ follows }) => follows)) {
    const notes = await readNotes(store, commit);
    const edits: PathEdit[] = [];
    for (const [from, to] of rewritten) {
      const [note, present] = [notes.get(from), notes.get(to)];
      if (!note || note.oid === present?.oid || (present && mode === 'ignore')) continue;
      const oid = present && mode !== 'overwrite' ? await combine(store, present.oid, note.oid, mode) : note.oid;
      let digit = 0;
      const path = present?.path ?? note.path.replace(/[^/]/g, () => to.charAt(digit++));
      notes.set(to, { path, oid });
      edits.push({ path, entry: { mode: modes.file, oid } });
    }
    if (!edits.length) continue;
    const who = `${user?.name ?? 'Respin'} <${user?.email ?? ''}> ${gitTime(new Date())}`;
    const tree = await editTree(store, await store.treeOf(commit), edits);
    const message = 'Notes copied to rewritten commits\n';
    moves.push({
      name,
      from: commit,
      to: store.writeCommit({ tree, parents: [commit], author: who, committer: who, headers: [], message }),
    });
  }
  return moves;
}

async function combine(store: ObjectStore, first: Oid, second: Oid, mode: string): Promise<Oid> {
  const [a, b] = [(await store.blob(first)).toString('latin1'), (await store.blob(second)).toString('latin1')];
  const text =
    mode === 'cat_sort_uniq'
      ? `${[...new Set(`${a}\n${b}`.split('\n').filter(Boolean))].sort().join('\n')}\n`
      : `${a.replace(/\n$/, '')}\n\n${b}`;
  return store.write('blob', Buffer.from(text, 'latin1'));
}
