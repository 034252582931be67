import { ignoredBy } from '../../engine/rules/ignore-lines';
import type { KnownFile } from '../../firmware/files';
import { loadProfiles } from '../../firmware/profiles';
import type { Project } from '../../firmware/projects';
import { startOf } from '../../firmware/stored-starts';
import type { TeamProfile } from '../../firmware/team-profile';
import { anchored, judge, type Verdicts } from '../../firmware/verdicts';
import type { History, Tip } from '../../git/history/history';
import { readable } from '../../git/objects/commit-text';
import { listFiles } from '../../git/objects/tree-walk';
import type { Repository } from '../../git/repository/repository';
import { overlap } from '../../model/cleanup/spans';
import { type Diagnosis, leastLarge, type TaggedImage } from '../../model/cleanup/types';
import { groupBy } from '../../model/collections/groups';
import { parseIdentity } from '../../model/git/identity';
import type { Entry, Oid } from '../../model/git/oid';
import { folderPart, foldersAbove, isImage } from '../../model/git/paths';
import { isBranch, isTag } from '../../model/git/refs';
import type { CallContext } from '../../model/host/call';
import { shortRef, subjectOf } from '../../model/text/show';
import { lineEndingsRule } from './endings';
import { findingsOf } from './findings';
import { bytesOf, reports } from './reports';
import type { Survey, SurveyedPath } from './survey';
import { versionedNames } from './versioned-names';

/** A diagnosis, with what the engine needs in order to go on from it. */
export interface Examination extends Survey {
  diagnosis: Diagnosis;
  projects: readonly Project[];
  /** Of the checked-out commit. */
  files: ReadonlyMap<string, Entry>;
}

export async function examine(
  repository: Repository,
  { history, lives }: Survey,
  tips: readonly Tip[],
  head: Oid | null,
  team: TeamProfile,
  call: CallContext,
): Promise<Examination> {
  const { store } = repository;
  const [files, profiles] = await Promise.all([
    store.treeOf(head).then((tree) => listFiles(store, tree)),
    loadProfiles(),
  ]);
  call.progress?.({ doing: 'Reading project files' });
  const known = Array.from(lives.values(), ({ path, spans, versions }): KnownFile => {
    const each = (read: (blob: Oid) => Promise<Buffer>) => (): Promise<Buffer[]> =>
      Promise.all(versions.flatMap(({ blob, regular }) => (blob && regular ? [read(blob)] : [])));
    const [contents, starts] = [each((blob) => store.blob(blob)), each((blob) => startOf(store, blob))];
    return { path, first: spans[0]?.[0], last: spans.at(-1)?.[1], contents, starts };
  });
  const judged = await judge(known, profiles, team);
  const { verdicts } = judged;
  const generated = [...verdicts].flatMap(([path, { fate }]) => (fate === 'goes' ? [path] : []));
  const projects = judged.projects.filter(({ descriptions }) => descriptions.length);
  const builds = judged.projects.filter(({ outputFolders }) => outputFolders.length);
  const [renames, ignored, lineEndings] = await Promise.all([
    versionedNames(repository, lives, (path) => verdicts.has(path), head),
    ignoredBy(store, files),
    lineEndingsRule(repository, files),
  ]);

  const positions = new Map([...history.commits.keys()].map((oid, position) => [oid, position]));
  const tags = tips
    .filter(({ name }) => isTag(name))
    .map(({ name, commit }) => ({ name: shortRef(name), commit, position: positions.get(commit) ?? 0 }));
  const needsAutocrlf = projects.some(({ profile }) => profile.needsAutocrlf);
  const alive = projects.filter(({ descriptions }) => descriptions.some(({ path }) => files.has(path)));
  const diagnosis: Diagnosis = {
    commits: Array.from(history.commits, ([oid, commit]) => ({
      oid,
      subject: subjectOf(readable(commit, commit.message)),
      time: parseIdentity(commit.author).time,
    })),
    tags: tags.map(({ name, position }) => ({ name, position })).sort((a, b) => a.position - b.position),
    branches: tips.filter(({ name }) => isBranch(name)).length,
    tools: toolsOf(projects.length ? projects : builds),
    paths: Array.from(lives.values(), (life) => {
      const { path, spans, changes } = life;
      const large = life.versions.flatMap(({ size }) => (size > leastLarge ? size : []));
      return {
        path,
        spans,
        changes,
        bytes: bytesOf(life),
        current: files.has(path),
        ...(large.length > 0 && { large }),
      };
    }),
    findings: [...findingsOf(verdicts), ...renames],
    reports: reports(
      lives,
      projects,
      [...files.keys()].filter((path) => verdicts.get(path)?.fate !== 'goes' && ignored(path)),
    ),
    taggedImages: taggedImages(lives, generated, tags),
    authors: authorsOf(history),
    ignore: { kind: 'ignore', lines: futureOutput(alive, verdicts, [...lives.keys()], ignored), finding: 'ignore' },
    lineEndings,
    autocrlf: !needsAutocrlf ? null : process.platform === 'win32' ? 'recommended' : 'offered',
  };
  return { diagnosis, history, lives, projects, files };
}

function toolsOf(projects: readonly Project[]): Diagnosis['tools'] {
  const names = new Set(projects.map(({ profile }) => profile.name));
  const tools = Array.from(names, (name) => ({
    name,
    folders: projects.flatMap(({ profile, folder }) => (profile.name === name ? [folder] : [])).sort(),
  }));
  return tools.sort((a, b) => b.folders.length - a.folders.length);
}

/** Patterns for what the next build will write, beyond those that a finding brings or .gitignore has. */
function futureOutput(
  projects: readonly Project[],
  verdicts: Verdicts['verdicts'],
  paths: readonly string[],
  ignored: (path: string) => boolean,
): string[] {
  const found = groupBy(verdicts.values(), ({ by }) => by?.project);
  const patterns = projects.flatMap((project) =>
    project.profile.remove
      .filter((removal) => removal.ignore && !found.get(project)?.some(({ by }) => by?.removal === removal))
      .flatMap((removal) => anchored(project, removal).map(([, pattern]) => pattern)),
  );
  const example = (pattern: string): string => pattern.slice(1).replace(/\\(.)|\*/g, (_, kept = 'x') => kept);
  // A folder that has files, and none of a build's, is someone's own.
  const inUse = new Set([...new Set(paths.map(folderPart))].flatMap((folder) => [...foldersAbove(folder), folder]));
  return [...new Set(patterns)].filter((pattern) => !inUse.has(example(pattern)) && !ignored(example(pattern)));
}

function taggedImages(
  lives: ReadonlyMap<string, SurveyedPath>,
  generated: readonly string[],
  tags: readonly { name: string; commit: Oid; position: number }[],
): TaggedImage[] {
  const images = generated.filter(isImage);
  return tags.flatMap(({ name, commit, position }) =>
    images.flatMap((path) => {
      const blob = lives.get(path)?.versions.find(({ spans }) => overlap(spans, [[position, position]]))?.blob;
      return blob ? [{ tag: name, commit, path, blob }] : [];
    }),
  );
}

function authorsOf({ commits }: History): Diagnosis['authors'] {
  const authors = new Map<string, Diagnosis['authors'][number]>();
  for (const commit of commits.values()) {
    const people = [commit.author, commit.committer].map((line) => parseIdentity(readable(commit, line)));
    for (const [key, { name, email }] of new Map(people.map((person) => [`${person.name}<${person.email}`, person]))) {
      authors.set(key, { name, email, commits: (authors.get(key)?.commits ?? 0) + 1 });
    }
  }
  return [...authors.values()].sort((a, b) => b.commits - a.commits);
}
