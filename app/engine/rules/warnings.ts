import type { History, Tip } from '../../git/history/history';
import { readable } from '../../git/objects/commit-text';
import { diffTrees, listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { type Identity, parseIdentity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { isImage, isSource } from '../../model/git/paths';
import { matcher } from '../../model/git/patterns';
import { isTag } from '../../model/git/refs';
import type { Rewrite } from '../../model/git/rewrite';
import { advice, type Warning } from '../../model/refusals/warning';
import { corrected, type Correction } from '../../model/rules/kinds/corrections';
import { type Behaviour, changesOf } from '../../model/rules/kinds/kind';
import { movesOf } from '../../model/rules/paths';
import { count, listOf, shortRef, show } from '../../model/text/show';
import { legibleIgnore, readingFault } from './extend';
import { ignoredBy } from './ignore-lines';
import type { TreeMaps } from './tree-maps';

/** Rules that do nothing are usually mistyped. */
export function idleRules(typed: readonly Behaviour[], maps: TreeMaps): Warning[] {
  const paths = [...maps.paths()];
  const selections = typed.flatMap(({ select }) => (select && select.largerThan === undefined ? select : []));
  const patterns = selections.flatMap(({ verdict, patterns }) =>
    patterns.flatMap((pattern) => {
      const matches = matcher([pattern.replace(/^!/, '')]);
      const matched = paths.filter(([path]) => matches(path));
      if (!paths.length || (matched.length && (verdict === 'keep' || pattern.startsWith('!')))) return [];
      if (matched.some(([, goes]) => goes)) return [];
      return matched.length
        ? advice('no-match', `The pattern "${show(pattern)}" removes nothing: its files are kept.`)
        : noMatch(pattern);
    }),
  );
  const unchanged = changesOf(typed).flatMap((change) => {
    const met = change.patterns ? maps.tools.changerFor(change).pathsMet() : [];
    return change.patterns?.filter((pattern) => !met.some(matcher([pattern.replace(/^!/, '')]))).map(noMatch) ?? [];
  });
  const moves = movesOf(typed).filter((move) => !maps.isUsed(move));
  const unmoved = moves.map(({ from }) => advice('no-match', `No commit has "${show(from)}", so nothing is moved.`));
  return [...patterns, ...unchanged, ...unmoved];
}

function noMatch(pattern: string): Warning {
  const hint = pattern.includes('\\') ? 'Separate folders with /.' : 'Check its spelling and letter case.';
  return advice('no-match', `The pattern "${show(pattern)}" matches no file in any commit. ${hint}`);
}

/** A line that names nobody is usually mistyped, or was saved in another encoding. */
export function idleCorrections(history: History, corrections: readonly Correction[]): Warning[] {
  const people = new Map<string, Identity>();
  for (const commit of corrections.length ? history.commits.values() : []) {
    for (const line of [commit.author, commit.committer].flatMap((raw) => [raw, readable(commit, raw)])) {
      people.set(line.slice(0, line.lastIndexOf('>')), parseIdentity(line));
    }
  }
  // A line that only repeats how someone is written still names them.
  const names = (correction: Correction): boolean =>
    [...people.values()].some((person) => corrected(person, [{ ...correction, email: '\n' }]).email === '\n');
  const idle = corrections
    .filter((correction) => !names(correction))
    .map(({ oldName, oldEmail }) => `${oldName ?? ''} <${oldEmail}>`.trim());
  return idle.length
    ? [advice('no-match', `No commit is by ${listOf(idle)}. Check the spelling, and that the file is saved as UTF-8.`)]
    : [];
}

/** A tag names what was shipped, so say when that changes in more than its line endings. */
export async function changedTags(
  { store }: Repository,
  history: History,
  tips: readonly Tip[],
  maps: TreeMaps,
): Promise<Warning[]> {
  const sources: string[] = [];
  const images = new Set<string>();
  const lost = new Set<string>();
  for (const { name, commit } of tips.filter(({ name }) => isTag(name))) {
    const [before, after] = [history.commits.get(commit)?.tree, maps.reshaped.get(commit)];
    const changes = before && after ? await diffTrees(store, before, after) : [];
    if (changes.some(({ path }) => isSource(path))) sources.push(shortRef(name));
    for (const { path, from } of changes) {
      if (!from || !isImage(path) || (await maps.at(commit).destination(path, from))) continue;
      images.add(shortRef(name));
      lost.add(path);
    }
  }
  const warnings: Warning[] = [];
  if (sources.length) {
    const message = `Source files change at ${listOf(sources)}, so building there may no longer give what was shipped.`;
    warnings.push(advice('tag-sources-change', message));
  }
  if (images.size) {
    const message = `${listOf([...lost], 2)} will be gone from ${listOf([...images])}. If that is your only copy of what was shipped, keep it or save it first.`;
    warnings.push(advice('tagged-image', message));
  }
  return warnings;
}

/** Removed files stay on disk, where Git offers to commit them again unless it ignores them. */
export async function leftUntracked({ store }: Repository, removed: string[], tree: Oid): Promise<Warning[]> {
  if (!removed.length) return [];
  const files = await listFiles(store, tree);
  const ignored = await ignoredBy(store, files);
  const loose = removed.filter((path) => !files.has(path) && !ignored(path));
  const message = `${count(loose.length, 'removed file')} will stay on disk and show as untracked, because .gitignore does not cover ${listOf(loose, 2)}.`;
  return loose.length ? [advice('left-untracked', message)] : [];
}

/** For a file that is about to be extended. */
export function illegible(path: string, content: Buffer): Warning[] {
  const fault = readingFault(content);
  if (!fault) return [];
  const cause = `${path} ${fault}, which Git cannot read.`;
  if (path.endsWith('ignore') && !readingFault(legibleIgnore(content)))
    return [advice('illegible-file', `${cause} It becomes plain UTF-8, so its lines start to count.`)];
  const message = `${cause} New lines will work, but its own still will not. It is best saved as UTF-8 and committed first.`;
  return [advice('illegible-file', message)];
}

export function stashesHold(stashes: number, endingsChange: boolean): Warning {
  const held = `${count(stashes, 'stash', 'stashes')} will keep the old history alive, and can still be applied.`;
  const how = endingsChange ? ' So that line endings do not get in the way, merge.renormalize is set.' : '';
  return advice('stashes', held + how);
}

export const shallowClone = advice(
  'shallow',
  'This is a shallow clone, so its oldest commit stays as it is. Run "git fetch --unshallow" first to clean everything.',
);

/** Removing a file or correcting a name is worth it even there, but has a price. */
export function vendorLinkCut(vendored: ReadonlySet<Oid>, rewrite: Rewrite): Warning[] {
  const changed = [...vendored].filter((oid) => rewrite.commits.get(oid) !== oid);
  const message = `The rules change ${count(changed.length, 'commit')} that "git subtree" brought from another project, so "git subtree pull" may no longer find what the two share.`;
  return changed.length ? [advice('subtree-link', message)] : [];
}

export function textStays(paths: readonly string[]): Warning[] {
  const message = `The text is also in ${listOf(paths.map(show))}. Binaries, firmware images and files in Git LFS are never altered, so it stays there unless you remove them.`;
  return paths.length ? [{ code: 'text-in-binary', message, harm: true }] : [];
}
