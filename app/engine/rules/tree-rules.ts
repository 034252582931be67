import { diffTrees } from '../../git/objects/tree-walk';
import { Memo } from '../../model/collections/memo';
import type { Entry, Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import { Refusal, sure } from '../../model/refusals/refusal';
import { type Behaviour, changesOf, type Move } from '../../model/rules/kinds/kind';
import { movedPath, movesOf, oldPathsOf, sizeLimits } from '../../model/rules/paths';
import type { Extender } from './extend';
import { SettingsMover } from './move-settings';
import { inject, move } from './place';
import { Remover } from './remove';
import { FileFault } from './rule-fault';
import type { RuleTools } from './tools';

/** What one set of rules makes of any tree: a commit's, or one that a step has made. */
export class TreeRules {
  readonly remover: Remover;
  readonly moves: Move[];
  /** The moves that found something to move. */
  readonly usedMoves = new Set<Move>();
  /** The rules less the moves that would take on what another has just brought. */
  readonly repeatable: Behaviour[];
  private readonly ruledRemover: Remover;
  private readonly settingsMovers: Map<Move, SettingsMover>;
  private readonly mapped = new Memo<Oid>(50_000);

  constructor(
    private readonly tools: RuleTools,
    readonly rules: readonly Behaviour[],
    /** Filled once it is known which files stay, and so what .gitignore must spare. */
    private readonly extenders: ReadonlyMap<Behaviour, Extender>,
  ) {
    const { store } = tools;
    const moves = (this.moves = movesOf(rules));
    const limitOf = sizeLimits(rules);
    const supplied = rules.flatMap(({ supply }) => supply?.path ?? []);
    this.remover = new Remover(store, limitOf);
    this.ruledRemover = new Remover(
      store,
      (path) => {
        const oldPaths = oldPathsOf(path, moves);
        return supplied.includes(path) ? Infinity : Math.max(...(oldPaths.length ? oldPaths : [path]).map(limitOf));
      },
      tools.made,
    );
    this.settingsMovers = new Map(moves.map((move) => [move, new SettingsMover(store, move)]));
    const arrivals = (move: Move): string[] => [
      ...supplied,
      ...moves.flatMap((other) => (other === move && isWithin(move.to, move.from) ? [] : other.to)),
    ];
    this.repeatable = rules.filter(
      ({ move }) => !move || !arrivals(move).some((to) => isWithin(to, move.from) || isWithin(move.from, to)),
    );
  }

  /** Where a file ends up. Null if it is removed. */
  async destination(path: string, entry: Entry | null): Promise<string | null> {
    return (await this.remover.goes(path, entry)) ? null : movedPath(path, this.moves);
  }

  map(tree: Oid): Promise<Oid> {
    return this.mapped.get(tree, async () => this.changeBytes(await this.reshape(await this.thin(tree))));
  }

  /** For a tree that has been through these rules, and has been worked on since. */
  mapAgain(tree: Oid): Promise<Oid> {
    return this.mapped.get(`${tree} again`, async () => {
      const thinned = this.removes() ? await this.ruledRemover.map(tree) : tree;
      const reshaped = await this.supply(await this.move(thinned, movesOf(this.repeatable), true));
      return this.requireRepeatable(await this.changeBytes(reshaped));
    });
  }

  async thin(tree: Oid): Promise<Oid> {
    return this.removes() ? this.remover.map(tree) : tree;
  }

  /** Moves files and adds them. It throws a `Collision` where something is in the way. */
  async reshape(thinned: Oid): Promise<Oid> {
    return this.supply(await this.move(thinned, this.moves, false));
  }

  async changeBytes(tree: Oid): Promise<Oid> {
    for (const change of changesOf(this.rules)) tree = await this.tools.changerFor(change).map(tree);
    return tree;
  }

  /** The paths of a reshaped tree whose bytes are changed on disk too, and those whose bytes must not be. */
  async onDisk(tree: Oid): Promise<Record<'change' | 'keep', string[]>> {
    const paths: Record<'change' | 'keep', string[]> = { change: [], keep: [] };
    for (const change of changesOf(this.rules)) {
      const before = tree;
      tree = await this.tools.changerFor(change).map(before);
      if (change.onDisk)
        for (const { path } of await diffTrees(this.tools.store, before, tree)) paths[change.onDisk].push(path);
    }
    return paths;
  }

  /** Text that has been replaced once must not be replaced again, as v1 would go to v1.0 and on to v1.0.0. */
  private async requireRepeatable(tree: Oid): Promise<Oid> {
    for (const change of changesOf(this.rules).filter(({ stage }) => stage === 'text')) {
      const [again] = await diffTrees(this.tools.store, tree, await this.tools.changerFor(change).map(tree));
      if (!again) continue;
      const message = 'A replacement finds its own result there, and would be made twice where edits are merged.';
      throw new FileFault(
        again.path,
        new Refusal('replaced-twice', message, 'Make it more exact, or apply the edits first.'),
      );
    }
    return tree;
  }

  /** .gitignore, and edits beside a move to the top, have to know every path, so they need the walk as well. */
  private removes(): boolean {
    return this.rules.some(
      ({ select, supply, move }) => select?.verdict === 'remove' || supply?.path === '.gitignore' || move?.to === '',
    );
  }

  private async move(tree: Oid, moves: readonly Move[], mayHaveMoved: boolean): Promise<Oid> {
    const supplied = mayHaveMoved ? this.rules.flatMap((rule) => this.extenders.get(rule)?.lines ?? []) : [];
    const spared = new Set(supplied.map((line) => line.trim()));
    for (const each of moves) {
      if (each.updateReferences) tree = await this.tools.referenceMoverFor(each).map(tree);
      const after = await move(this.tools.store, tree, each);
      if (after) this.usedMoves.add(each);
      if (after || mayHaveMoved) tree = await sure(this.settingsMovers.get(each), 'mover').map(after ?? tree, spared);
    }
    return tree;
  }

  /** Attributes come before the files that they may speak of. */
  private async supply(tree: Oid): Promise<Oid> {
    const { store, attributes } = this.tools;
    const files = this.rules.flatMap((rule) =>
      rule.supply && 'content' in rule.supply ? { rule, file: rule.supply } : [],
    );
    for (const { rule, file } of files) {
      const extender = this.extenders.get(rule);
      if (extender) tree = await extender.map(await inject(store, tree, { ...file, where: 'missing' }));
    }
    for (const rule of this.rules) {
      if (rule.supply && 'lines' in rule.supply) tree = (await this.extenders.get(rule)?.map(tree)) ?? tree;
    }
    for (const { file } of files.filter(({ rule }) => !this.extenders.has(rule))) {
      const content = await (await attributes.at(tree, file.path)).asAdded(file.path, file.content);
      tree = await inject(store, tree, { ...file, content });
    }
    return tree;
  }
}
