import { addTo } from '../model/collections/groups';
import { folderPart, foldersAbove, namePart } from '../model/git/paths';
import { matcher } from '../model/git/patterns';
import type { FileIndex, KnownFile } from './files';
import type { Profile } from './profiles';
import { captures, projectText, type Reference, referenceReader, resolve } from './references';

/** A folder that, in some commit, held a tool's project. */
export interface Project {
  profile: Profile;
  /** With its final slash; empty at the top. */
  folder: string;
  /** The positions of the first and last commits that have it. */
  first: number;
  last: number;
  /** The files that describe it, with the references in each version. */
  descriptions: { path: string; versions: Reference[][] }[];
  outputFolders: string[];
}

export async function findProjects(index: FileIndex, profiles: readonly Profile[]): Promise<Project[]> {
  const found = (await Promise.all(profiles.map((profile) => projectsOf(index, profile)))).flat();
  const described = found.filter(({ descriptions }) => descriptions.length);
  // A build among the sources leaves its marker there too.
  const isOwnFolder = (folder: string): boolean =>
    described.some((project) => project.folder === folder) ||
    index.directlyIn(folder).some(({ path }) => /(^|\/)CMakeLists\.txt$|\.ino$/.test(path));
  const others = found.filter(
    ({ descriptions, outputFolders }) => !descriptions.length && !outputFolders.some(isOwnFolder),
  );
  return [...described, ...others];
}

async function projectsOf(index: FileIndex, profile: Profile): Promise<Project[]> {
  if (!profile.markers.length)
    return [{ profile, folder: '', first: 0, last: Infinity, descriptions: [], outputFolders: [] }];
  const markers = new Map<string, KnownFile[]>();
  const outputs = new Map<string, KnownFile[]>();
  for (const { file: pattern, contains, lacks, with: companion, inOutput } of profile.markers) {
    const depth = pattern.split('/').length;
    const hasName = matcher([namePart(pattern)], true);
    const matches = matcher([`/${pattern}`], true);
    for (const file of index.candidatesFor(pattern).filter(({ path }) => hasName(namePart(path)))) {
      const folder = ['', ...foldersAbove(file.path)].at(-depth);
      if (folder === undefined || !matches(file.path.slice(folder.length))) continue;
      if (companion && !index.spellings(folder + companion).length) continue;
      const fits = (text: string): boolean =>
        (!contains || text.search(contains) >= 0) && (!lacks || text.search(lacks) < 0);
      if ((contains || lacks) && !(await file.contents()).some((data) => fits(projectText(data)))) continue;
      if (!inOutput || folder) addTo(inOutput ? outputs : markers, folder, file);
    }
  }
  const outermost = [...outputs].filter(([folder]) => !foldersAbove(folder).some((above) => outputs.has(above)));
  return [
    ...(await Promise.all(Array.from(markers, ([folder, files]) => readProject(index, profile, folder, files)))),
    ...outermost.map(([output, files]) => ({
      profile,
      folder: folderPart(output),
      ...lifeOf(files),
      descriptions: [],
      outputFolders: [output],
    })),
  ];
}

function lifeOf(files: readonly KnownFile[]): Pick<Project, 'first' | 'last'> {
  return {
    first: Math.min(...files.map(({ first }) => first ?? 0)),
    last: Math.max(...files.map(({ last }) => last ?? Infinity)),
  };
}

/** A path on another computer, as a folder of this project that ends in the same way. */
function foreignFolder(index: FileIndex, folder: string, path: string): string[] {
  const endings = foldersAbove(path).map((above) => index.spellings(folder + path.slice(above.length)));
  return endings.find(({ length }) => length) ?? [];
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
    const { path, foreign } = resolve(folder, `${name.trim() || '.'}/`);
    if (/[$%]/.test(name)) return [];
    if (foreign) return path.startsWith('../') ? [] : foreignFolder(index, folder, path);
    const spelled = path === './' ? [''] : index.spellings(path);
    return spelled.length ? spelled : [path];
  });
  // Project files name today's output folders only. Earlier ones give themselves away by what they hold.
  const telltale = matcher(holding, true);
  const evident = (holding.length ? index.under(folder) : []).flatMap(({ path }) =>
    telltale(namePart(path)) ? [folderPart(path)] : [],
  );
  return {
    profile,
    folder,
    ...lifeOf(files),
    descriptions,
    outputFolders: [...new Set([...stated, ...evident])].sort(),
  };
}
