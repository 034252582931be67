import { commitsIn, type History } from '../../git/history/history';
import { vendoredCommits } from '../../git/history/vendored';
import { batchSizes } from '../../git/objects/batches';
import { requireOrdinarySize } from '../../git/objects/tree-size';
import type { Oid } from '../../model/git/oid';
import type { CallContext } from '../../model/host/call';
import { type Behaviour, changesOf, type Move, type Range, type SuppliedLines } from '../../model/rules/kinds/kind';
import { toLf } from '../../model/rules/kinds/line-endings';
import { alwaysRemoved, movesOf, oldPathsOf, sizeLimits } from '../../model/rules/paths';
import { fromRaw, toRaw } from '../../system/text/raw';
import { Extender, isExtendedOnly, suppliedLines } from './extend';
import { afterMoves, ignoredPatterns, ignoreLines, lastingRules } from './ignore-lines';
import { StagedTrees } from './staged-trees';
import type { RuleTools } from './tools';
import { TreeRules } from './tree-rules';

export interface MapRequest {
  history: History;
  rules: readonly Behaviour[];
  /** Where the commits that ranges name are in this history. */
  locate?(oid: Oid): Oid;
  /** Paths that no commit has yet, and that .gitignore must spare too. */
  coming?: readonly string[];
}

/** What the rules make of each commit's tree. */
export class TreeMaps {
  /** Each commit's tree before any file's bytes are changed. */
  readonly reshaped = new Map<Oid, Oid>();
  readonly final = new Map<Oid, Oid>();
  readonly vendored: ReadonlySet<Oid>;
  readonly rules: readonly Behaviour[];
  private readonly ranges = new Map<Behaviour, Set<Oid>>();
  private readonly sets = new Map<string, TreeRules>();
  private readonly extenders = new Map<Behaviour, Extender>();

  private constructor(
    readonly tools: RuleTools,
    private readonly request: MapRequest,
  ) {
    this.rules = request.rules;
    this.vendored = vendoredCommits(request.history);
    for (const rule of this.rules) if (rule.range) this.ranges.set(rule, this.commitsIn(rule.range));
  }

  static async compute(tools: RuleTools, request: MapRequest, call: CallContext): Promise<TreeMaps> {
    const { store } = tools;
    const { history, rules } = request;
    const maps = new TreeMaps(tools, request);
    const commits = [...history.commits].filter(([oid]) => !history.boundary.has(oid));
    const isConfidential = rules.some((rule) => rule.isConfidential);
    const staged = new StagedTrees(store, commits, call, isConfidential);

    const thin = (commit: Oid, tree: Oid): Promise<Oid> =>
      requireOrdinarySize(store, tree).then(() => maps.at(commit).thin(tree));
    // Only .gitignore has to know every path first. Otherwise threads can start on the files of the very first commit.
    const thinsFirst = rules.some(({ supply }) => supply?.path === '.gitignore');
    if (thinsFirst) await staged.advance('Removing files', thin);
    await maps.prepareExtenders();
    const reshape = async (commit: Oid, tree: Oid): Promise<Oid> => {
      const reshaped = await maps.at(commit).reshape(thinsFirst ? tree : await thin(commit, tree));
      maps.reshaped.set(commit, reshaped);
      return reshaped;
    };

    const changes = changesOf(rules);
    if (!changes.length) await staged.advance('Rewriting folders', reshape);
    for (const change of changes) {
      const changer = tools.changerFor(change);
      const covers = (commit: Oid): boolean => maps.at(commit).rules.some((rule) => rule.change === change);
      await changer.ahead.trees(call, (visit) =>
        staged.advance('Rewriting folders', async (commit, given) => {
          const tree = change === changes[0] ? await reshape(commit, given) : given;
          if (covers(commit)) await visit(tree);
          return tree;
        }),
      );
      const map = async (commit: Oid, tree: Oid): Promise<Oid> => (covers(commit) ? changer.map(tree) : tree);
      await staged.advance('Rewriting files', map, batchSizes.files);
    }
    staged.trees.forEach((tree, commit) => maps.final.set(commit, tree));
    return maps;
  }

  /** The rules that cover a commit of the history. */
  at(commit: Oid): TreeRules {
    return this.covering((rule) => this.ranges.get(rule)?.has(commit) ?? true, this.vendored.has(commit));
  }

  /** Another project's commits get no files and no moves, which are meant for this project's folders. */
  covering(covers: (rule: Behaviour) => boolean, isVendored = false): TreeRules {
    const active = this.rules.map((rule) => covers(rule) && !(isVendored && (rule.supply || rule.move)));
    const key = active.map(Number).join('');
    const known = this.sets.get(key);
    if (known) return known;
    const rules = this.rules.filter((_, n) => active[n]);
    const set = new TreeRules(this.tools, rules, this.extenders);
    this.sets.set(key, set);
    return set;
  }

  /** Rules by themselves, such as a change-over's. */
  alone(rules: readonly Behaviour[]): TreeRules {
    return new TreeRules(this.tools, rules, this.extenders);
  }

  /** What the rules leave to a commit at the end of each branch. */
  changeOver(): TreeRules {
    return this.alone(this.rules.flatMap(({ changeOver }) => changeOver?.rule ?? []));
  }

  commitsIn({ from, to }: Range): Set<Oid> {
    const { history, locate = (oid: Oid): Oid => oid } = this.request;
    return commitsIn(history, { from: from && locate(from), to: to && locate(to) });
  }

  /** Every path that was looked at, and whether some commit loses it. */
  paths(): Map<string, boolean> {
    const paths = new Map<string, boolean>();
    for (const { remover } of this.sets.values()) {
      for (const [path, goes] of remover.verdicts) paths.set(path, goes || Boolean(paths.get(path)));
    }
    return paths;
  }

  removedPaths(): string[] {
    return [...this.paths()].flatMap(([path, goes]) => (goes ? path : [])).sort();
  }

  /** The files that stay and that have what a rule is after, but must not be altered: binaries and images. */
  unalterablePaths(): string[] {
    const [isRemoved, moves] = [alwaysRemoved(this.rules), movesOf(this.rules)];
    const met = changesOf(this.rules).flatMap((change) =>
      change.stage === 'text' ? [...this.tools.changerFor(change).unalterable] : [],
    );
    const staying = met.flatMap((path) => oldPathsOf(path, moves).filter((old) => !isRemoved(old) && this.hasMet(old)));
    return [...new Set(staying)].sort();
  }

  /** Whether one blob is known to be the other with LF. */
  onlyEndingsDiffer(old: Oid, now: Oid): boolean {
    const changer = this.tools.changerFor(toLf);
    return changer.known(old, 'auto') === now || changer.known(old, 'text') === now;
  }

  private hasMet(path: string): boolean {
    return [...this.sets.values()].some(({ remover }) => !remover.verdicts.size || remover.verdicts.has(path));
  }

  isUsed(move: Move): boolean {
    return [...this.sets.values()].some(({ usedMoves }) => usedMoves.has(move));
  }

  private async prepareExtenders(): Promise<void> {
    const { store } = this.tools;
    for (const rule of this.rules.flatMap((each) => [each, ...(each.changeOver ? [each.changeOver.rule] : [])])) {
      const { supply } = rule;
      if (!supply || !isExtendedOnly(supply.path)) continue;
      const lines =
        'content' in supply ? suppliedLines(supply.path, await store.blob(supply.content)) : this.linesFor(supply);
      const overrule = 'lines' in supply && supply.overrule;
      this.extenders.set(
        rule,
        new Extender(store, supply.path, lines, overrule, await this.respelt(supply.path, lines)),
      );
    }
  }

  private async respelt(path: string, lines: readonly string[]): Promise<string[]> {
    const { tools } = this;
    const replacements = changesOf(this.rules).filter(({ stage }) => stage === 'text');
    const respell = async (line: string): Promise<string> => {
      let blob = tools.store.write('blob', fromRaw(line));
      for (const change of replacements) blob = await tools.changerFor(change).file(blob, path, tools.attributes);
      return toRaw(await tools.store.blob(blob));
    };
    return replacements.length ? Promise.all(lines.map(respell)) : [];
  }

  private linesFor({ path, lines }: SuppliedLines): readonly string[] {
    if (path !== '.gitignore') return lines;
    const limitOf = sizeLimits(lastingRules(this.rules));
    const staying = [...this.paths().keys(), ...(this.request.coming ?? [])].filter((each) => limitOf(each) >= 0);
    const moved = afterMoves(this.rules, ignoredPatterns(this.rules, lines), staying);
    const supplied = this.rules.flatMap(({ supply }) => (supply && 'content' in supply ? supply.path : []));
    return ignoreLines(moved.lines, [...moved.paths, ...supplied]);
  }
}
