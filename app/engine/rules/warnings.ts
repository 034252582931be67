import type { History, Tip } from '../../git/history/history';
import { readable } from '../../git/objects/commit-text';
import { diffTrees, listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { parseIdentity, type Identity } from '../../model/git/identity';
import type { Oid } from '../../model/git/oid';
import { isImage, isSource } from '../../model/git/paths';
import { matcher } from '../../model/git/patterns';
import { isTag } from '../../model/git/refs';
import { advice, type Warning } from '../../model/refusals/warning';
import { corrected } from '../../model/rules/corrections';
import { rulesOf } from '../../model/rules/kinds';
import type { Correction, Rule } from '../../model/rules/schema';
import { count, listOf, shortRef, show } from '../../model/text/show';
import { legibleIgnore, readingFault } from './extend';
import { ignoredBy } from './ignore-lines';
import type { TreeMaps } from './tree-maps';

/** Rules that do nothing are usually mistyped. */
export function idleRules(maps: TreeMaps): Warning[] {
  const paths = [...maps.paths()];
  const typed = maps.rules.filter(({ finding }) => !finding);
  const patterns = [...rulesOf(typed, 'remove'), ...rulesOf(typed, 'keep')].flatMap(({ kind, patterns }) =>
    patterns.flatMap((pattern) => {
      const matches = matcher([pattern.replace(/^!/, '')]);
      const matched = paths.filter(([path]) => matches(path));
      if (!paths.length || (matched.length && (kind === 'keep' || pattern.startsWith('!')))) return [];
      if (matched.some(([, goes]) => goes)) return [];
      const hint = pattern.includes('\\') ? 'Separate folders with /.' : 'Check its spelling and letter case.';
      const outcome = matched.length
        ? 'removes nothing: its files are kept.'
        : `matches no file in any commit. ${hint}`;
      return [advice('no-match', `The pattern "${show(pattern)}" ${outcome}`)];
    }),
  );
  const moves = rulesOf(typed, 'move').filter((rule) => !maps.usedMoves.has(rule));
  const unmoved = moves.map(({ from }) => advice('no-match', `No commit has "${show(from)}", so nothing is moved.`));
  return [...patterns, ...unmoved];
}

/** A line that names nobody is usually mistyped, or was saved in another encoding. */
export function idleCorrections(history: History, rules: readonly Rule[]): Warning[] {
  const corrections = rulesOf(rules, 'mailmap').flatMap((rule) => rule.corrections);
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
  const images: string[] = [];
  const lost = new Set<string>();
  for (const { name, commit } of tips.filter(({ name }) => isTag(name))) {
    const [before, after] = [history.commits.get(commit)?.tree, maps.reshaped.get(commit)];
    const changes = before && after ? await diffTrees(store, before, after) : [];
    if (changes.some(({ path }) => isSource(path))) sources.push(shortRef(name));
    const gone = changes.filter(({ path, from }) => from && isImage(path) && !maps.destination(commit, path));
    if (gone.length) images.push(shortRef(name));
    for (const { path } of gone) lost.add(path);
  }
  const warnings: Warning[] = [];
  if (sources.length) {
    const message = `Source files change at ${listOf(sources)}, so building there may no longer give what was shipped.`;
    warnings.push(advice('tag-sources-change', message));
  }
  if (images.length) {
    const message = `${listOf([...lost], 2)} will be gone from ${listOf(images)}. If that is your only copy of what was shipped, keep it or save it first.`;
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
