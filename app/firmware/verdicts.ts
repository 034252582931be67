import { foldersAbove, isImage, isSource, namePart } from '../model/git/paths';
import { literalPattern, matcher } from '../model/git/patterns';
import { FileIndex, type KnownFile } from './files';
import type { Profile, Removal } from './profiles';
import { findProjects, type Project } from './projects';

export interface Generated {
  project: Project;
  removal: Removal;
  /** From the top of the repository. It matches this file, and whatever else it matches has a verdict too. */
  pattern: string;
}

export interface Verdicts {
  projects: Project[];
  generated: Map<string, Generated>;
  /** Files that look generated and stay, with the reason. */
  kept: Map<string, string>;
}

const written =
  /\.(md|pdf|docx?|xlsx?|odt|sch|brd|kicad_\w+|cmd|ioc|mc3|java|js|rb|pl)$|(^|\/)(readme|licen[cs]e)[^/]*$/i;
const compiled = /\.(o|obj|d|p1|elf|axf|out|cof|hex|map|lst|list)$/i;
const library = /\.(a|lib|lpp)$/i;
const configurationOutput = /(^|\/)(production|debug|release|exe)\/[^/]+$/i;

/** Says of each file whether a tool generated it. When unsure, it keeps. */
export async function judge(files: readonly KnownFile[], profiles: readonly Profile[]): Promise<Verdicts> {
  const index = new FileIndex(files);
  const projects = await findProjects(index, profiles);
  const referrer = referrers(projects);
  const generated = new Map<string, Generated>();
  const kept = new Map<string, string>();
  const protectedFiles = new Set<string>();

  for (const project of projects) {
    for (const keep of project.profile.keep) {
      for (const { file } of matching(index, project, keep)) {
        protectedFiles.add(file.path);
        if (!keep.quiet) kept.set(file.path, keep.why);
      }
    }
    for (const { path } of project.descriptions) protectedFiles.add(path);
  }

  const removals = projects.flatMap((project) => project.profile.remove.map((removal) => ({ project, removal })));
  for (const { project, removal } of removals.sort((a, b) => Number(a.removal.unsure) - Number(b.removal.unsure))) {
    if (removal.near && !isNear(index, project, removal.near)) continue;
    const matches = matching(index, project, removal);
    const namesakes = removal.sourcesToo ? new Set() : sourceFolders(matches);
    for (const { file, pattern } of matches) {
      const { path } = file;
      if (generated.has(path) || !(await meets(index, file, removal))) continue;
      const by = referrer(path, project);
      const reason = by
        ? `named in ${namePart(by)}`
        : protectedFiles.has(path)
          ? (kept.get(path) ?? 'part of a project')
          : namesakes.has(pattern)
            ? 'named like an output folder, but holds sources and no output'
            : doubt(file, project, removal);
      if (reason) {
        if (!removal.unsure || by) kept.set(path, reason);
        continue;
      }
      if (removal.unsure && kept.has(path)) continue;
      kept.delete(path);
      const exact = !removal.beside && !removal.empty && matchesExactly(pattern, path);
      generated.set(path, { project, removal, pattern: exact ? pattern : literalPattern(path) });
    }
  }

  for (const { path } of files) {
    if (generated.has(path) || kept.has(path)) continue;
    if (isImage(path) && !/\.bin$/i.test(path)) kept.set(path, 'looks like a deliberate release');
  }
  return { projects, generated, kept };
}

/** A group's patterns, from the top of the repository. */
export function anchored(
  project: Project,
  group: Pick<Removal, 'patterns' | 'in'>,
): [folder: string, pattern: string][] {
  const folders = group.in === 'output' ? project.outputFolders : [project.folder];
  return folders.flatMap((folder) =>
    group.patterns.flatMap((pattern): [string, string][] => {
      // A project that builds into its own folder, or one above, must not lose that folder.
      if (pattern === '/') return project.folder.startsWith(folder) ? [] : [[folder, literalPattern(folder)]];
      return [[folder, !folder && pattern.startsWith('**/') ? pattern.slice(3) : literalPattern(folder) + pattern]];
    }),
  );
}

function matching(
  index: FileIndex,
  project: Project,
  group: Pick<Removal, 'patterns' | 'in'>,
): { file: KnownFile; pattern: string }[] {
  return anchored(project, group).flatMap(([folder, pattern]) => {
    // Old tools wrote MAIN.LST as readily as main.lst, but `Debug/` beside `debug/` may be someone's sources.
    const matches = matcher([pattern], !pattern.endsWith('/'));
    return index.under(folder).flatMap((file) => (matches(file.path) ? [{ file, pattern }] : []));
  });
}

/** The patterns that turn out to match someone's own `debug/` or `build/`. */
function sourceFolders(matches: readonly { file: KnownFile; pattern: string }[]): Set<string> {
  const holding = (test: (path: string) => boolean): Set<string> =>
    new Set(matches.flatMap(({ file, pattern }) => (pattern.endsWith('/') && test(file.path) ? [pattern] : [])));
  const withOutput = holding((path) => compiled.test(path));
  return new Set([...holding(isSource)].filter((pattern) => !withOutput.has(pattern)));
}

function matchesExactly(pattern: string, path: string): boolean {
  return pattern.endsWith('/') || matcher([pattern])(path);
}

function isNear(index: FileIndex, { folder }: Project, patterns: string[]): boolean {
  const matches = matcher(
    patterns.map((pattern) => literalPattern(folder) + pattern),
    true,
  );
  return index.under(folder).some(({ path }) => matches(path));
}

async function meets(index: FileIndex, file: KnownFile, { beside, empty }: Removal): Promise<boolean> {
  const stem = file.path.replace(/\.[^./]*$/, '');
  if (beside && !beside.some((ending) => index.spellings(stem + ending).length)) return false;
  return !empty || (await file.contents()).every((data) => !data.length);
}

function doubt({ path, first = 0 }: KnownFile, project: Project, { sourcesToo }: Removal): string | null {
  if (first > project.last) return 'arrived after the project had left this folder';
  if (sourcesToo) return null;
  if (isSource(path) || written.test(path)) return 'in an output folder, but someone may have written it';
  return library.test(path) && !configurationOutput.test(path) ? 'a library that the build may not make again' : null;
}

/** Finds the project file that names a path, if any does. */
function referrers(projects: readonly Project[]): (path: string, owner: Project) => string | undefined {
  const local = new Map<string, string>();
  const foreignEndings = new Map<string, string>();
  for (const { path: by, versions } of projects.flatMap(({ descriptions }) => descriptions)) {
    for (const { path, foreign } of new Set(versions.flat())) {
      const lower = path.toLowerCase();
      if (!foreign) local.set(lower, by);
      else for (const folder of foldersAbove(lower)) foreignEndings.set(lower.slice(folder.length), by);
    }
  }
  // Another computer had the repository elsewhere, so only the part from the project's folder on can be compared.
  return (path, { folder }) =>
    local.get(path.toLowerCase()) ??
    foreignEndings.get((path.startsWith(folder) ? path.slice(folder.length) : path).toLowerCase());
}
