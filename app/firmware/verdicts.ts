import { groupBy } from '../model/collections/groups';
import { folderPart, foldersAbove, isImage, namePart } from '../model/git/paths';
import { escapePattern, literalPattern, matcher } from '../model/git/patterns';
import { judgeByEvidence } from './evidence';
import { describeOutput, isCompilable, isWritten, outputKindOf } from './file-names';
import { FileIndex, type KnownFile } from './files';
import { type Doubt, doubtsIn } from './output-folders';
import type { Profile, Removal } from './profiles';
import { findProjects, type Project } from './projects';
import { teamDecision, type TeamProfile } from './team-profile';
import { stays, unsure, type Verdict } from './verdict';

export interface Verdicts {
  projects: Project[];
  /** Of each file that looks generated. */
  verdicts: Map<string, Verdict>;
}

/** Why a project needs a file, if one does. */
type Need = (path: string, owner?: Project) => Verdict | undefined;

const partOfProject = stays('part of a project');

/** Says of each file whether a tool generated it. What is not sure does not go. */
export async function judge(
  files: readonly KnownFile[],
  profiles: readonly Profile[],
  team: TeamProfile,
): Promise<Verdicts> {
  const index = new FileIndex(files);
  const projects = await findProjects(index, profiles);
  const verdicts = new Map<string, Verdict>();
  const need = needs(index, projects, verdicts);
  const removals = projects.flatMap((project) => project.profile.remove.map((removal) => ({ project, removal })));

  for (const by of removals.filter(({ removal }) => !removal.unsure)) await follow(index, by, need, verdicts);
  const open = files.filter(({ path }) => !verdicts.has(path));
  for (const [path, verdict] of await judgeByEvidence(index, open)) verdicts.set(path, need(path) ?? verdict);
  for (const by of removals.filter(({ removal }) => removal.unsure)) await follow(index, by, need, verdicts);

  const decision = teamDecision(team);
  for (const { path } of files) {
    const decided = decision(path);
    const removed: Verdict = { fate: 'goes', why: "your team's profile removes it" };
    if (decided === 'keep' && verdicts.has(path)) verdicts.set(path, stays("your team's profile keeps it"));
    else if (decided === 'remove-by-name') verdicts.set(path, removed);
    else if (decided === 'remove') verdicts.set(path, need(path) ?? removed);
    else if (!verdicts.has(path) && isImage(path) && !/\.bin$/i.test(path)) {
      verdicts.set(path, stays('looks like a deliberate release'));
    }
  }
  addPatterns(index, verdicts);
  return { projects, verdicts };
}

/** Also gives their verdict to the files that a profile keeps and wants shown. */
function needs(index: FileIndex, projects: readonly Project[], verdicts: Map<string, Verdict>): Need {
  const referrer = referrers(projects);
  const kept = new Map<string, Verdict>();
  for (const project of projects) {
    for (const { path } of project.descriptions) kept.set(path, partOfProject);
    for (const keep of project.profile.keep) {
      for (const { file } of matching(index, project, keep)) {
        kept.set(file.path, stays(keep.why));
        if (!keep.quiet) verdicts.set(file.path, stays(keep.why));
      }
    }
  }
  return (path, owner) => {
    const by = referrer(path, owner?.folder ?? folderPart(folderPart(path)));
    return by ? stays(`named in ${namePart(by)}`) : kept.get(path);
  };
}

/** Gives a verdict to each file that one group of a profile matches. */
async function follow(
  index: FileIndex,
  by: Required<Verdict>['by'],
  need: Need,
  verdicts: Map<string, Verdict>,
): Promise<void> {
  const { project, removal } = by;
  if (removal.near && !isNear(index, project, removal.near)) return;
  for (const [pattern, matches] of groupBy(matching(index, project, removal), (match) => match.pattern)) {
    const files = matches.map(({ file }) => file);
    const isFolder = pattern.endsWith('/');
    const doubt = isFolder ? doubtsIn(index, folderOf(pattern, files), files, removal) : doubtsOfName(removal);
    // A pattern enters .gitignore, where it must not hide the next source that is written in that folder.
    const hidesSources = isFolder && files.some(({ path }) => isCompilable(path) && doubt(path));
    const isWhole = !hidesSources && !removal.beside && !removal.empty;
    const matchesExactly = isFolder ? () => true : matcher([pattern]);

    for (const file of files) {
      const { path } = file;
      const earlier = verdicts.get(path);
      if (earlier?.fate === 'goes' || (earlier && removal.unsure) || !(await meets(index, file, removal))) continue;
      const needed = need(path, project);
      // A tool's own backups and downloads hold project files too.
      const isCopy = needed === partOfProject && isFolder && removal.sourcesToo && !removal.built;
      const spared = (isCopy ? undefined : needed) ?? outOfTime(file, by) ?? doubt(path);
      const kind = outputKindOf(path);
      verdicts.set(
        path,
        spared ?? {
          fate: removal.unsure ? 'unsure' : 'goes',
          why: removal.why,
          reason:
            kind && !removal.unsure && isBuilt(removal) ? describeOutput(kind, index.sourceOf(path)?.path) : undefined,
          by,
          pattern: isWhole && matchesExactly(path) ? pattern : undefined,
        },
      );
    }
  }
}

/** A folder may have served for something else before or after. */
function outOfTime(
  { path, first = 0, last = Infinity }: KnownFile,
  { project, removal }: Required<Verdict>['by'],
): Verdict | undefined {
  if (first > project.last) return stays('arrived after the project had left this folder');
  const isEarlier = last < project.first && removal.built && removal.sourcesToo && !outputKindOf(path);
  return isEarlier ? unsure('was in this folder before a build was') : undefined;
}

/** Whether a group is of what a build writes, so that a file's ending says what it is. */
function isBuilt(removal: Removal): boolean {
  return removal.built || removal.in === 'output' || removal.beside !== undefined;
}

/** The folder that a pattern stands for, as far as its files agree. */
function folderOf(pattern: string, files: readonly KnownFile[]): string {
  const matches = matcher([pattern]);
  return foldersAbove(files[0]?.path ?? '').find(matches) ?? '';
}

function doubtsOfName({ sourcesToo }: Removal): Doubt {
  return (path) =>
    !sourcesToo && isWritten(path) ? unsure('named like output, but someone may have written it') : undefined;
}

async function meets(index: FileIndex, file: KnownFile, { beside, empty }: Removal): Promise<boolean> {
  if (beside && !index.hasNamesake(file.path, beside)) return false;
  return !empty || (await file.starts()).every((data) => !data.length);
}

/** Files that were judged one by one share a pattern where all of a folder's files with their ending went alike. */
function addPatterns(index: FileIndex, verdicts: Map<string, Verdict>): void {
  const single = [...verdicts].filter(([path, { fate, pattern }]) => fate === 'goes' && !pattern && !isWritten(path));
  const groups = groupBy(single, ([path, { why }]) => `${why}\0${path.replace(/[^/]*?(\.\w+)?$/, '$1')}`);
  for (const group of groups.values()) {
    const [path = ''] = group[0] ?? [];
    const [folder, ending] = [folderPart(path), /\.\w+$/.exec(path)?.[0]];
    if (group.length < 3 || !ending) continue;
    const alike = index.under(folder).filter((file) => file.path.slice(folder.length).split('/')[0]?.endsWith(ending));
    if (alike.length > group.length) continue;
    const pattern = `/${escapePattern(folder)}*${ending}`;
    for (const [each, verdict] of group) verdicts.set(each, { ...verdict, pattern });
  }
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
      return [
        [folder, !folder && /^\*\*\/[^/]+\/?$/.test(pattern) ? pattern.slice(3) : literalPattern(folder) + pattern],
      ];
    }),
  );
}

function matching(
  index: FileIndex,
  project: Project,
  group: Pick<Removal, 'patterns' | 'in'>,
): { file: KnownFile; pattern: string }[] {
  return anchored(project, group).flatMap(([folder, pattern]) => {
    const files = index.under(folder);
    // Most patterns match nothing in most projects, and a matcher takes long to make.
    const ending = /\.\w+$/.exec(pattern)?.[0].toLowerCase() ?? '';
    if (!files.some(({ path }) => path.toLowerCase().includes(ending))) return [];
    // Old tools wrote MAIN.LST as readily as main.lst, but `Debug/` beside `debug/` may be someone's sources.
    const matches = matcher([pattern], !pattern.endsWith('/'));
    return files.flatMap((file) => (matches(file.path) ? [{ file, pattern }] : []));
  });
}

function isNear(index: FileIndex, { folder }: Project, patterns: string[]): boolean {
  const matches = matcher(
    patterns.map((pattern) => literalPattern(folder) + pattern),
    true,
  );
  return index.under(folder).some(({ path }) => matches(path));
}

/** Finds the project file that names a path, if any does. */
function referrers(projects: readonly Project[]): (path: string, folder: string) => string | undefined {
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
  return (path, folder) =>
    local.get(path.toLowerCase()) ??
    foreignEndings.get((path.startsWith(folder) ? path.slice(folder.length) : path).toLowerCase());
}
