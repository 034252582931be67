import type { Attributes } from '../../git/attributes/attributes';
import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import type { Row } from '../../git/objects/tree-row';
import { entryAt } from '../../git/objects/tree-walk';
import { Memo } from '../../model/collections/memo';
import { type Entry, isFile, isTree, type Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import type {
  Behaviour,
  ByteChange,
  Fault,
  FinalCommit,
  FinalFile,
  Move,
  SuppliedFile,
} from '../../model/rules/kinds/kind';
import { type ExpectedBytes, respelt } from './bytes';
import { isPatternFile, linesIn, spellingsAfter } from './pattern-files';
import { pathsBefore, type Selected } from './selected';

/** The finished commits that one set of rules covers, as evidence for each rule's own check. */
export class Finished {
  private readonly commits: (FinalCommit & { tree: Oid })[] = [];
  private readonly files = new Map<FinalFile, Attributes>();
  /** By folder and attributes. */
  private readonly seen = new Map<string, WeakSet<Row>>();
  private readonly moves: Move[];

  constructor(
    private readonly store: ObjectStore,
    private readonly bytes: ExpectedBytes,
    readonly rules: readonly Behaviour[],
  ) {
    this.moves = rules.flatMap(({ move }) => move ?? []);
  }

  async add(commit: FinalCommit, tree: Oid): Promise<void> {
    this.commits.push({ oid: commit.oid, people: commit.people, tree });
    if (this.rules.some(({ select, move, change }) => select ?? move ?? change))
      await this.visit(commit.oid, tree, '', this.bytes.outside);
  }

  /** Every path by which a rule could select one of the files. */
  oldPaths(): string[] {
    const paths = new Set(Array.from(this.files.keys(), ({ path }) => path));
    return [...paths].flatMap((path) => pathsBefore(path, this.moves));
  }

  async faults(selected: Selected, planRules: readonly Behaviour[], call: CallContext): Promise<Fault[]> {
    const files = [...this.files.keys()];
    const planMoves = planRules.flatMap(({ move }) => move ?? []);
    const faults: Fault[] = [];
    for (const rule of this.rules) {
      const found = await rule.check?.({
        rules: this.rules,
        commits: this.commits,
        files,
        stillSelected: () => this.stillSelected(selected, rule),
        stillUnchanged: (change) => this.stillUnchanged(change, call),
        stillNaming: (move) => this.bytes.references.stillNaming(move, files, this.commits, call),
        lacking: (file) => this.commitsWhere(file.path, (entry, tree) => this.lacks(file, entry, tree)),
        lackingLines: (path, lines) =>
          this.commitsWhere(path, this.lacksLines(lines, path === '.gitignore' ? planMoves : [])),
      });
      faults.push(...(found ?? []).slice(0, 10));
    }
    return faults;
  }

  private async visit(commit: Oid, tree: Oid, folder: string, outer: Attributes): Promise<void> {
    const entries = await this.store.tree(tree);
    const attributes = outer.within(folder, entries);
    const inside: Promise<void>[] = [];
    const key = attributes.key + folder;
    const seen = this.seen.get(key) ?? new WeakSet<Row>();
    this.seen.set(key, seen);
    for (const row of entries.rows) {
      if (seen.has(row)) continue;
      seen.add(row);
      const { name, entry } = row;
      if (isTree(entry)) inside.push(this.visit(commit, entry.oid, `${folder}${name}/`, attributes));
      else this.files.set({ path: folder + name, entry, commit }, attributes);
    }
    if (inside.length) await Promise.all(inside);
  }

  private async stillSelected(selected: Selected, rule: Behaviour): Promise<FinalFile[]> {
    const supplied = new Set(this.rules.map(({ supply }) => supply?.path));
    const found: FinalFile[] = [];
    for (const file of this.files.keys()) {
      const { path, entry } = file;
      // A move can write a .gitignore or .gitattributes anew.
      if (supplied.has(path) || (this.moves.length && isPatternFile(path))) continue;
      const oldPaths = pathsBefore(path, this.moves);
      if (!oldPaths.every((old) => selected.matches(rule, old))) continue;
      // Size counts as it was before any change to the bytes.
      const original = { ...entry, oid: this.bytes.made.get(entry.oid) ?? entry.oid };
      const taken = await Promise.all(oldPaths.map((old) => selected.takes([rule], this.rules, old, original)));
      if (taken.every(Boolean)) found.push(file);
    }
    return found;
  }

  private async stillUnchanged(change: ByteChange, call: CallContext): Promise<FinalFile[]> {
    const files = [...this.files].filter(([{ entry }]) => isFile(entry));
    // A change that could alter its own result is done where a file is the result of all the changes together.
    const rules = change.isRepeatable ? this.rules.filter((rule) => rule.change === change) : this.rules;
    const check = async ([file, attributes]: (typeof files)[number]): Promise<FinalFile[]> => {
      const { oid } = file.entry;
      if (!change.isRepeatable && this.bytes.made.has(oid)) return [];
      return (await this.bytes.after(rules, oid, file.path, attributes)) === oid ? [] : [file];
    };
    return (await inBatches(this.store, files, call, 'Checking the files', check, batchSizes.folders)).flat();
  }

  private async commitsWhere(path: string, test: (entry: Entry | null, tree: Oid) => Promise<boolean>): Promise<Oid[]> {
    const found = await Promise.all(
      this.commits.map(async ({ oid, tree }) =>
        (await test(await entryAt(this.store, tree, path), tree)) ? [oid] : [],
      ),
    );
    return found.flat();
  }

  private async lacks({ path, content, where }: SuppliedFile, entry: Entry | null, tree: Oid): Promise<boolean> {
    if (!entry) return true;
    if (isPatternFile(path) && path !== '.gitmodules')
      return this.lacksLines(linesIn(await this.store.blob(content)))(entry);
    const last = this.rules.findLast(
      ({ supply }) => supply?.path === path && 'where' in supply && supply.where === 'always',
    );
    if (where === 'missing' || (last?.supply && 'content' in last.supply && last.supply.content !== content))
      return false;
    const attributes = await this.bytes.outside.at(tree, path);
    return (
      entry.oid !== (await this.bytes.after(this.rules, await attributes.asAdded(path, content), path, attributes))
    );
  }

  private lacksLines(lines: readonly string[], moves: readonly Move[] = []): (entry: Entry | null) => Promise<boolean> {
    const wanted = lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'));
    const answers = new Memo<boolean>();
    return async (entry) => {
      // Git reads no such file through a link, so none is extended.
      if (!entry || !isFile(entry)) return !entry && wanted.length > 0;
      return answers.get(entry.oid, async () => {
        const present = new Set(linesIn(await this.store.blob(entry.oid)));
        return wanted.some(
          (line) =>
            !spellingsAfter(line, moves).some(
              (spelling) => present.has(spelling) || present.has(respelt(spelling, this.rules)),
            ),
        );
      });
    };
  }
}
