import { addTo } from '../model/collections/groups';
import { folderPart, foldersAbove, namePart } from '../model/git/paths';
import { matcher } from '../model/git/patterns';
import type { FileIndex, KnownFile } from './files';
import type { Profile } from './profiles';
import { captures, projectText, referenceReader, resolve, type Reference } from './references';

/** A folder that, in some commit, held a tool's project. */
export interface Project {
  profile: Profile;
  /** With its final slash; empty at the top. */
  folder: string;
  /** The position of the last commit that has it. */
  last: number;
  /** The files that describe it, with the references in each version. */
  descriptions: { path: string; versions: Reference[][] }[];
  outputFolders: string[];
}

export async function findProjects(index: FileIndex, profiles: readonly Profile[]): Promise<Project[]> {
  const found = await Promise.all(profiles.map((profile) => projectsOf(index, profile)));
  return found.flat();
}

async function projectsOf(index: FileIndex, profile: Profile): Promise<Project[]> {
  if (!profile.markers.length) return [{ profile, folder: '', last: Infinity, descriptions: [], outputFolders: [] }];
  const markers = new Map<string, KnownFile[]>();
  for (const { file: pattern, contains, lacks, with: companion } of profile.markers) {
    const depth = pattern.split('/').length;
    const hasName = matcher([namePart(pattern)], true);
    const matches = matcher([`/${pattern}`], true);
    for (const file of index.files.filter(({ path }) => hasName(namePart(path)))) {
      const folder = ['', ...foldersAbove(file.path)].at(-depth);
      if (folder === undefined || !matches(file.path.slice(folder.length))) continue;
      if (companion && !index.spellings(folder + companion).length) continue;
      const fits = (text: string): boolean =>
        (!contains || text.search(contains) >= 0) && (!lacks || text.search(lacks) < 0);
      if ((contains || lacks) && !(await file.contents()).some((data) => fits(projectText(data)))) continue;
      addTo(markers, folder, file);
    }
  }
  return Promise.all(Array.from(markers, ([folder, files]) => readProject(index, profile, folder, files)));
}

async function readProject(index: FileIndex, profile: Profile, folder: string, markers: KnownFile[]): Promise<Project> {
  const others = profile.projectFiles.flatMap((name) => index.spellings(folder + name));
  const files = [...markers, ...index.under(folder).filter(({ path }) => others.includes(path))];
  const { match, holding, usual, inside } = profile.outputFolders;
  const named = new Set(usual);
  const descriptions = await Promise.all(
    files.map(async (file) => {
      const texts = (await file.contents()).map(projectText);
      for (const text of texts) for (const name of match.flatMap((each) => captures(text, each))) named.add(name);
      return { path: file.path, versions: texts.map(referenceReader(folder, profile)) };
    }),
  );

  // With `inside`, a bare name is a configuration's, and the output lies in these folders within it.
  const written = [...named].flatMap((name) =>
    inside.length && !/[\\/]/.test(name) ? inside.map((sub) => `${name}/${sub}`) : [name],
  );
  const stated = written.flatMap((name) => {
    const { path, foreign } = resolve(folder, `${name.trim()}/`);
    if (foreign || /[$%]/.test(name)) return [];
    const spelled = path === './' ? [''] : index.spellings(path);
    return spelled.length ? spelled : [path];
  });
  // Project files name today's output folders only. Earlier ones give themselves away by what they hold.
  const telltale = matcher(holding, true);
  const evident = index.under(folder).flatMap(({ path }) => (telltale(namePart(path)) ? [folderPart(path)] : []));
  const last = Math.max(...files.map((file) => file.last ?? Infinity));
  return { profile, folder, last, descriptions, outputFolders: [...new Set([...stated, ...evident])].sort() };
}
