import type { ObjectStore } from '../../git/objects/store';
import { editTree } from '../../git/objects/tree-edit';
import { entryAt, entryOrTop } from '../../git/objects/tree-walk';
import { Memo } from '../../model/collections/memo';
import { isFile, isTree, modes, type Oid } from '../../model/git/oid';
import { foldersAbove } from '../../model/git/paths';
import type { Move } from '../../model/rules/kinds/kind';
import { fromRaw, toRaw } from '../../system/text/raw';
import { linesOf, readingFault } from './extend';
import { movePatterns, moveSubmodules } from './moved-patterns';

/** Makes a tree's attributes, ignore rules and submodules follow a move that has been made in it. */
export class SettingsMover {
  private readonly edited = new Memo<{ blob: Oid; elsewhere: string[] }>();

  constructor(
    private readonly store: ObjectStore,
    private readonly move: Move,
  ) {}

  /** `spared` are the lines that rules have put there after the move, in a tree that has been through them. */
  async map(tree: Oid, spared: ReadonlySet<string>): Promise<Oid> {
    const { store, move } = this;
    const arrived = await entryOrTop(store, tree, move.to);
    if (!arrived) return tree;
    const above = move.from ? ['', ...foldersAbove(move.from)] : [];
    const nearest = above.findLast((folder) => move.to.startsWith(folder)) ?? '';
    for (const kind of ['.gitattributes', '.gitignore'] as const) {
      for (const folder of above) {
        const seen = {
          ...move,
          isFolder: isTree(arrived),
          folder,
          spared,
          target: move.to.startsWith(folder) ? folder : nearest,
        };
        const done = await this.edit(tree, folder + kind, `${seen.isFolder} ${spared.size}`, (text) =>
          movePatterns(text, kind, seen),
        );
        tree = await this.append(done.tree, nearest + kind, done.elsewhere);
      }
    }
    return (await this.edit(tree, '.gitmodules', '', (text) => ({ text: moveSubmodules(text, move), elsewhere: [] })))
      .tree;
  }

  private async edit(
    tree: Oid,
    path: string,
    variant: string,
    change: (text: string) => { text: string; elsewhere: string[] },
  ): Promise<{ tree: Oid; elsewhere: string[] }> {
    const { store } = this;
    const entry = await entryAt(store, tree, path);
    if (!entry || !isFile(entry) || path === this.move.to) return { tree, elsewhere: [] };
    const { blob, elsewhere } = await this.edited.get(entry.oid + variant + path, async () => {
      const content = await store.blob(entry.oid);
      if (readingFault(content)) return { blob: entry.oid, elsewhere: [] };
      const { text, elsewhere } = change(toRaw(content));
      return { blob: store.write('blob', fromRaw(text)), elsewhere };
    });
    const edits = blob === entry.oid ? [] : [{ path, entry: { mode: entry.mode, oid: blob } }];
    return { tree: await editTree(store, tree, edits), elsewhere };
  }

  /** At the end, since they come from a deeper file, which had the last word. */
  private async append(tree: Oid, path: string, lines: string[]): Promise<Oid> {
    const { store } = this;
    const entry = lines.length ? await entryAt(store, tree, path) : null;
    if (!lines.length || (entry && !isFile(entry))) return tree;
    const text = entry ? toRaw(await store.blob(entry.oid)) : '';
    const lacking = lines.filter((line) => !linesOf(text).includes(line));
    if (!lacking.length) return tree;
    const ending = text.includes('\r\n') ? '\r\n' : '\n';
    const extended = (/[^\n]$/.test(text) ? text + ending : text) + lacking.map((line) => line + ending).join('');
    const oid = store.write('blob', fromRaw(extended));
    return editTree(store, tree, [{ path, entry: { mode: entry?.mode ?? modes.file, oid } }]);
  }
}
