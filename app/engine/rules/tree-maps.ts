import { commitsIn, type History } from '../../git/history/history';
import { batchSizes, inBatches } from '../../git/objects/batches';
import type { ObjectStore } from '../../git/objects/store';
import { requireOrdinarySize } from '../../git/objects/tree-size';
import type { Oid } from '../../model/git/oid';
import { isWithin } from '../../model/git/paths';
import type { CallContext } from '../../model/host/call';
import { Refusal, sure } from '../../model/refusals/refusal';
import { rulesOf } from '../../model/rules/kinds';
import type { Rule, RuleOf } from '../../model/rules/schema';
import { shortId, show, subjectOf } from '../../model/text/show';
import { Extender, isExtendedOnly, suppliedLines } from './extend';
import { ignoreLines } from './ignore-lines';
import type { Normalizer } from './line-endings';
import { Collision, inject, move } from './place';
import { Remover } from './remove';

/** The rules that bear on some commits, and the remover that they make. */
interface ActiveRules {
  rules: Rule[];
  remover: Remover;
}

/** What the rules make of each commit's tree. */
export class TreeMaps {
  /** Each commit's tree before line endings are converted. */
  readonly reshaped = new Map<Oid, Oid>();
  readonly final = new Map<Oid, Oid>();
  readonly usedMoves = new Set<Rule>();
  /** The lines that .gitignore gets. */
  ignoreLines: string[] = [];
  private readonly ranges = new Map<Rule, Set<Oid>>();
  private readonly activeByRange = new Map<string, ActiveRules>();
  private readonly extenders = new Map<Rule, Extender>();

  private constructor(
    private readonly store: ObjectStore,
    private readonly history: History,
    readonly rules: readonly Rule[],
    private readonly normalizer: Normalizer,
  ) {
    for (const rule of rules) if ('range' in rule && rule.range) this.ranges.set(rule, commitsIn(history, rule.range));
  }

  static async compute(
    store: ObjectStore,
    history: History,
    rules: readonly Rule[],
    normalizer: Normalizer,
    call: CallContext,
  ): Promise<TreeMaps> {
    const maps = new TreeMaps(store, history, rules, normalizer);
    const commits = [...history.commits].filter(([oid]) => !history.boundary.has(oid));
    const removes = rules.some(({ kind }) => kind === 'remove' || kind === 'ignore');
    const thinned = await inBatches(store, commits, call, 'Removing files', async ([oid, { tree }]) => {
      await requireOrdinarySize(store, tree);
      return removes ? maps.activeAt(oid).remover.map(tree) : tree;
    });
    // Only now is it known which files stay, and so what .gitignore must spare.
    await maps.prepareExtenders();
    const converts = rulesOf(rules, 'line-endings').some(({ way }) => way === 'history');
    const collisions = await inBatches(
      store,
      commits,
      call,
      'Rewriting files',
      async ([oid], n) => {
        try {
          const tree = await maps.reshape(oid, sure(thinned[n], 'tree'));
          maps.reshaped.set(oid, tree);
          maps.final.set(oid, converts ? await normalizer.map(tree) : tree);
          return [];
        } catch (error) {
          if (error instanceof Collision) return [maps.refusal(error, oid)];
          throw error;
        }
      },
      converts ? batchSizes.files : batchSizes.folders,
    );
    const [oldest] = collisions.flat();
    if (oldest) throw oldest;
    return maps;
  }

  /** Every path that was looked at, and whether some commit loses it. */
  paths(): Map<string, boolean> {
    const paths = new Map<string, boolean>();
    for (const { remover } of this.activeByRange.values()) {
      for (const [path, goes] of remover.verdicts) paths.set(path, goes || Boolean(paths.get(path)));
    }
    return paths;
  }

  /** Where a file of this commit ends up. Null if it is removed. */
  destination(commit: Oid, path: string): string | null {
    const { rules, remover } = this.activeAt(commit);
    return remover.goes(path) ? null : moved(path, rules);
  }

  /** A tree with what these rules add to .gitignore and .gitattributes. */
  async extend(tree: Oid, rules: readonly Rule[]): Promise<Oid> {
    for (const rule of rules) tree = (await this.extenders.get(rule)?.map(tree)) ?? tree;
    return tree;
  }

  /** The tree of the one commit that converts line endings on top of `tree`. */
  async changeOver(tree: Oid): Promise<Oid> {
    return this.normalizer.map(await this.extend(tree, rulesOf(this.rules, 'line-endings')));
  }

  private activeAt(commit: Oid): ActiveRules {
    const key = Array.from(this.ranges.values(), (range) => Number(range.has(commit))).join('');
    let active = this.activeByRange.get(key);
    if (!active) {
      const rules = this.rules.filter((rule) => this.ranges.get(rule)?.has(commit) ?? true);
      this.activeByRange.set(key, (active = { rules, remover: new Remover(this.store, rules) }));
    }
    return active;
  }

  private async reshape(commit: Oid, tree: Oid): Promise<Oid> {
    const { rules } = this.activeAt(commit);
    for (const rule of rulesOf(rules, 'move')) {
      const after = await move(this.store, tree, rule);
      if (after) this.usedMoves.add(rule);
      tree = after ?? tree;
    }
    for (const rule of rulesOf(rules, 'inject')) {
      const injected = await inject(this.store, tree, this.extenders.has(rule) ? { ...rule, where: 'missing' } : rule);
      tree = await this.extend(injected, [rule]);
    }
    const attributes = rulesOf(rules, 'line-endings').filter(({ way }) => way !== 'change-over');
    return this.extend(tree, [...rulesOf(rules, 'ignore'), ...attributes]);
  }

  private async prepareExtenders(): Promise<void> {
    const { store, rules, extenders } = this;
    for (const rule of rules) {
      if (rule.kind === 'line-endings') extenders.set(rule, new Extender(store, '.gitattributes', rule.lines));
      else if (rule.kind === 'ignore') {
        this.ignoreLines = this.linesFor(rule);
        extenders.set(rule, new Extender(store, '.gitignore', this.ignoreLines));
      } else if (rule.kind === 'inject' && isExtendedOnly(rule.path)) {
        extenders.set(rule, new Extender(store, rule.path, suppliedLines(rule.path, await store.blob(rule.content))));
      }
    }
  }

  private linesFor({ lines }: RuleOf<'ignore'>): string[] {
    // A rule that ends somewhere says nothing of the files from then on.
    const lasting = this.rules.filter((rule) => 'patterns' in rule && !rule.range?.to);
    const remover = new Remover(this.store, lasting);
    const staying = [...this.paths().keys()].filter((path) => !remover.goes(path));
    const spared = [
      ...staying.map((path) => moved(path, this.rules)),
      ...rulesOf(this.rules, 'inject').map(({ path }) => path),
    ];
    return ignoreLines([...rulesOf(lasting, 'remove').flatMap(({ patterns }) => patterns), ...lines], spared);
  }

  private refusal({ rule, path }: Collision, oid: Oid): Refusal {
    const commit = `commit ${shortId(oid)} "${show(subjectOf(this.history.commits.get(oid)?.message ?? ''))}"`;
    return rule.kind === 'move'
      ? new Refusal(
          'move-collision',
          `${show(rule.from)} cannot move to ${show(rule.to)}: ${show(path)} already exists in ${commit}.`,
          'Choose another name, remove one of the two, or limit the move to other commits.',
        )
      : new Refusal(
          'inject-collision',
          `${show(rule.path)} cannot be added: ${show(path)} is in the way in ${commit}.`,
          'Choose another path, or remove what is in the way.',
        );
  }
}

function moved(path: string, rules: readonly Rule[]): string {
  for (const { from, to } of rulesOf(rules, 'move')) {
    const arrived = isWithin(to, from) && isWithin(path, to);
    if (isWithin(path, from) && !arrived) path = to + path.slice(from.length);
  }
  return path;
}
