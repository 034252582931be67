import { posix } from 'node:path';
import { groupBy } from '../../model/collections/groups';
import { folderPart, foldersAbove, isWithin, namePart } from '../../model/git/paths';
import { linkTo } from '../../model/projects/eclipse-links';
import { ignoresCase, isOutside, type PathReference, referencesIn, targetOf } from '../../model/projects/references';
import type { Move } from '../../model/rules/kinds/kind';
import { movedPath, oldPathsOf } from '../../model/rules/paths';

/** A project file's text once a move is made. `holder` is where it was before. */
export function followInProject(text: string, holder: string, move: Move): string {
  const newHolder = movedPath(holder, [move]);
  return respelt(text, referencesIn(holder, text), (reference, written) => {
    const target = targetOf(holder, reference);
    const start = target.slice(0, move.from.length);
    const isFrom =
      ignoresCase(holder) && start.toLowerCase() === move.from.toLowerCase() && !isWithin(target, move.to || move.from);
    const spelt = isFrom && isWithin(target, start) ? move.from + target.slice(start.length) : target;
    const moved = isOutside(target) ? target : movedPath(spelt, [move]);
    const escaped = (path: string): string => path.replaceAll('&', '&amp;');
    if (reference.kind === 'name') return namePart(moved) === namePart(spelt) ? written : escaped(namePart(moved));
    if (targetOf(newHolder, reference) === moved) return written;
    const path = relative(targetOf(newHolder, { from: reference.from, path: '' }), moved);
    if (reference.isLink) return linkTo(escaped(path), written);
    return inStyleOf(written, escaped(path), ignoresCase(holder) && !written.includes('/'));
  });
}

/** A source's text with each `#include` line saying what `names` has for it, if anything. */
export function followInSource(
  text: string,
  includes: readonly PathReference[],
  names: readonly (string | null)[],
): string {
  return respelt(text, includes, (include, written) => {
    const name = names[includes.indexOf(include)];
    return name ? inStyleOf(written, name) : written;
  });
}

/** The files of one tree, as a compiler would look for them. */
export class Headers {
  private readonly byName: Map<string, string[]>;
  /** Where files that are in the move's new place already would have been. An edit can still name them so. */
  private readonly formerByName: Map<string, string[]>;

  constructor(
    paths: readonly string[],
    private readonly move: Move,
  ) {
    const nameOf = (path: string): string => namePart(path).toLowerCase();
    const former = paths.flatMap((path) => oldPathsOf(path, [move]).filter((old) => old !== path));
    this.byName = groupBy(paths, nameOf);
    this.formerByName = groupBy(former, nameOf);
  }

  /** What an `#include` line has to say after the move. Null if it can stay. */
  follow(holder: string, include: PathReference): string | null {
    const moved = (path: string): string => movedPath(path, [this.move]);
    const name = namePart(include.path).toLowerCase();
    const newFolder = folderPart(moved(holder));
    const beside = targetOf(holder, include);
    for (const known of [this.byName.get(name) ?? [], this.formerByName.get(name) ?? []]) {
      const [local] = include.isQuoted ? matching(known, beside, (path, wanted) => path === wanted) : [];
      if (local) {
        const isRight = targetOf(moved(holder), include).toLowerCase() === moved(local).toLowerCase();
        return isRight && (moved(local) === local || namePart(moved(local)) === namePart(local))
          ? null
          : relative(newFolder, moved(local));
      }
      const found = matching(known, `/${include.path}`, (path, wanted) => `/${path}`.endsWith(wanted));
      if (!found.length) continue;
      const header = nearest(found, holder);
      // The include folder follows the move too.
      const root = moved(header.slice(0, -include.path.length).replace(/\/$/, ''));
      if (!isWithin(moved(header), root)) return include.isQuoted ? relative(newFolder, moved(header)) : null;
      const path = relative(root, moved(header));
      return path === header.slice(-include.path.length) ? null : path;
    }
    return null;
  }
}

/** Sources from Windows often have the wrong letter case, which counts only where no file has the right one. */
function matching(paths: readonly string[], wanted: string, test: (path: string, wanted: string) => boolean): string[] {
  const exact = paths.filter((path) => test(path, wanted));
  return exact.length ? exact : paths.filter((path) => test(path.toLowerCase(), wanted.toLowerCase()));
}

/** Of several headers of one name, the one that shares the most folders with the file that includes it. */
function nearest(paths: readonly string[], holder: string): string {
  const shared = (path: string): number => foldersAbove(path).filter((folder) => holder.startsWith(folder)).length;
  return paths.reduce((best, path) => (shared(path) > shared(best) ? path : best));
}

export function respelt(
  text: string,
  references: readonly PathReference[],
  spell: (reference: PathReference, written: string) => string,
): string {
  let [result, done] = ['', 0];
  for (const reference of references) {
    if (reference.start < done) continue;
    result += text.slice(done, reference.start) + spell(reference, text.slice(reference.start, reference.end));
    done = reference.end;
  }
  return result + text.slice(done);
}

function inStyleOf(written: string, path: string, prefersBackslash = false): string {
  const start = /^\.[\\/]/.test(written) && !/^\.\.?(\/|$)/.test(path) ? './' : '';
  const spelt = start + path + (/[\\/]$/.test(written) ? '/' : '');
  return prefersBackslash || written.includes('\\') ? spelt.replaceAll('/', '\\') : spelt;
}

function relative(folder: string, target: string): string {
  // Deep enough that a path which leaves the repository stays below the root.
  const top = '/\0'.repeat(64);
  return posix.relative(`${top}/${folder}`, `${top}/${target}`) || '.';
}
