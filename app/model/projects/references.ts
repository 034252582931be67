import { folderPart } from '../git/paths';
import { holdsLinks, pathOfLink } from './eclipse-links';
import { type ProjectKind, projectKindOf } from './kinds';

/** A path that a project file or an `#include` line names, and where in the text it stands. */
export interface PathReference {
  start: number;
  end: number;
  /** With forward slashes and no escapes. */
  path: string;
  /** `name`: the text is only the last part of `path`. `file`: the project lists it. */
  kind: 'file' | 'name' | 'other' | 'include';
  /** What it is relative to, from the folder of the file that holds it. */
  from: string;
  /** For an include: whether the compiler looks beside the file first. */
  isQuoted?: boolean;
  /** It is written as one of Eclipse's links. */
  isLink?: boolean;
}

/** Where paths stand. Expressions find them, so that even a file with conflict markers in it can follow a move. */
interface Spot {
  /** Its first group is the text before the path, and its second, or `text`, the path. `of` is the path that a name belongs to. */
  match: RegExp;
  kind?: PathReference['kind'];
  from?: string;
  /** For a list. */
  entries?: RegExp;
  isLink?: boolean;
}

const element = (names: string): RegExp => new RegExp(`(<(?:${names})>)([^<>]+)`, 'g');
const semicolons = /(?:&[#\w]+;|[^;])+/g;
// Compilers run in a folder such as Debug, one below the project.
const buildFolder = 'Debug/';

const spots: Record<ProjectKind, Spot[]> = {
  mplab: [
    { match: element('itemPath'), kind: 'file', from: '../' },
    { match: element('Elem|linkerLibFileItem'), from: '../' },
    { match: /(<(?:item|folder)\s+path=")([^"]+)/g, from: '../' },
    { match: /(key="[\w-]*(?:include|library)-director[\w-]*"\s+value=")([^"]+)/g, entries: semicolons, from: '../' },
  ],
  keil: [
    { match: element('FilePath'), kind: 'file' },
    {
      match: /(<FileName>)([^<>]+)(?=<\/FileName>\s*(?:<FileType>\d+<\/FileType>\s*)?<FilePath>(?<of>[^<>]+))/g,
      kind: 'name',
    },
    { match: element('ScatterFile|InitializationFile') },
    { match: element('IncludePath'), entries: semicolons },
  ],
  keilOptions: [
    { match: element('PathWithFileName') },
    {
      match: /(<FilenameWithoutPath>)(?<=>(?<of>[^<>]+)<\/PathWithFileName>\s*<FilenameWithoutPath>)(?<text>[^<>]+)/g,
      kind: 'name',
    },
  ],
  cubeMx: [],
  eclipse: [
    { match: /(\$\{workspace_loc:\/\$\{ProjName\}\/)([^}"<>]+)/g },
    { match: /(\$\{(?:ProjDirPath|PROJECT_ROOT|PROJECT_LOC)\}[\\/])([^&"<>]+)/g },
    { match: /(\bvalue="(?:&quot;)?)(\.\.[\\/][^&"<>]+)/g, from: buildFolder },
    { match: /(\bresourcePath="|kind="sourcePath"\s+name=")([^"]+)/g },
    { match: /(\bexcluding=")([^"]+)(?="[^<>]*\sname="")/g, entries: /[^|]+/g },
  ],
  iar: [
    { match: /(<file>\s*<name>\$PROJ_DIR\$[\\/])([^<>]+)/g, kind: 'file' },
    { match: /(<state>\$PROJ_DIR\$[\\/])([^<>]+)/g },
  ],
  studio: [
    { match: /(<(?:Compile|None)\s+Include=")([^"]+)/g, kind: 'file' },
    { match: /(<Folder\s+Include=")([^"]+)/g },
    { match: /(<Value>)(\.\.[\\/][^<>]+)/g, from: buildFolder },
  ],
};

const links: Spot[] = [
  { match: element('locationURI'), isLink: true },
  {
    match: /(<name>(?:[^<>]*\/)?)([^<>/]+)(?=<\/name>\s*<type>1<\/type>\s*<locationURI>(?<of>[^<>]*\/\2)<)/g,
    kind: 'name',
    isLink: true,
  },
];

/** Whether an IDE names files or folders in it. */
export const holdsPaths = (path: string): boolean => !!projectKindOf(path) || holdsLinks(path);

export const holdsReferences = (path: string): boolean => holdsIncludes(path) || holdsPaths(path);

export const holdsIncludes = (path: string): boolean => /\.(c|cc|cpp|cxx|h|hh|hpp|hxx|s|inc|inl|ino)$/i.test(path);

/** Whether the IDE runs only where letter case means nothing. */
export const ignoresCase = (path: string): boolean => /^(keil|iar|studio)/.test(projectKindOf(path) ?? '');

/** In the order of the text. Paths that are absolute, or have a variable in them, are left out. */
export function referencesIn(path: string, text: string): PathReference[] {
  const kind = projectKindOf(path);
  if (!kind && !holdsLinks(path)) return holdsIncludes(path) ? includesIn(text) : [];
  const found = (kind ? spots[kind] : links).flatMap((spot) =>
    [...text.matchAll(spot.match)].flatMap((match) => referencesAt(spot, match)),
  );
  return found.filter((reference) => isRelative(reference.path)).sort((a, b) => a.start - b.start);
}

/** Only the files that a project file lists. */
export function listedIn(path: string, text: string): Pick<PathReference, 'path' | 'from'>[] {
  const kind = projectKindOf(path);
  const listed: Pick<PathReference, 'path' | 'from'>[] = [];
  for (const { match, from = '' } of kind ? spots[kind].filter((spot) => spot.kind === 'file') : [])
    for (const found of text.matchAll(match)) listed.push({ path: plain(found[2] ?? ''), from });
  return listed.filter((each) => isRelative(each.path));
}

const plain = (written: string): string => written.trim().replaceAll('\\', '/').replaceAll('&amp;', '&');

function referencesAt(
  { kind = 'other', from = '', entries = /^[^]+/g, isLink }: Spot,
  match: RegExpExecArray,
): PathReference[] {
  const [, before = '', second = ''] = match;
  const [text, named] = [match.groups?.text ?? second, match.groups?.of];
  return Array.from(text.matchAll(entries), ({ 0: entry, index }) => {
    const start = match.index + before.length + index + entry.length - entry.trimStart().length;
    const path = plain(named ?? entry);
    const reference = { start, end: start + entry.trim().length, path, kind, from };
    return isLink ? { ...reference, path: pathOfLink(path), isLink } : reference;
  });
}

function includesIn(text: string): PathReference[] {
  const found = text.matchAll(/^(\ufeff?[ \t]*#[ \t]*include[ \t]*(["<]))([^"<>\r\n]+)(?=[">])/gm);
  return Array.from(found, ({ 1: before = '', 2: quote, 3: name = '', index }): PathReference => {
    const start = index + before.length;
    return {
      start,
      end: start + name.length,
      path: name.replaceAll('\\', '/'),
      kind: 'include',
      from: '',
      isQuoted: quote === '"',
    };
  }).filter(({ path }) => isRelative(path));
}

const isRelative = (path: string): boolean => !!path && !/^\/|^[a-z]:|[$%*?]|&\w+;/i.test(path);

/** From the top of the repository, which is "". Outside it, the path starts with "..". */
export function targetOf(holder: string, { from, path }: Pick<PathReference, 'from' | 'path'>): string {
  const parts: string[] = [];
  for (const part of (folderPart(holder) + from + path).split('/')) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export const isOutside = (target: string): boolean => target === '..' || target.startsWith('../');

/** A larger file is generated, or is data, and follows no move. */
export const largestFollowed = 8 << 20;
