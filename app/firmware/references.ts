import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { decodeText } from '../system/text/encoding';
import type { Profile } from './profiles';

export interface Reference {
  /** From the top of the repository, or, if `foreign`, from the top of some other computer's disk. */
  path: string;
  foreign: boolean;
  /** Whether the build needs it to be there. */
  source: boolean;
}

const entities: Record<string, string> = { amp: '&', quot: '"', apos: "'", lt: '<', gt: '>' };
const projectFolderMacro =
  /^(\$\{(ProjectDir|ProjDirPath|PROJECT_ROOT|PROJECT_LOC)\}|\$PROJ_DIR\$|\$\(MSBuildProjectDirectory\))\//i;

export function projectText(data: Buffer): string {
  return isUtf8(data) && !data.includes(0) ? data.toString() : (decodeText(data)?.text ?? '');
}

/** What an expression's groups catch, each match's groups joined into one path. */
export function captures(text: string, expression: RegExp): string[] {
  return Array.from(text.matchAll(expression), ([, ...groups]) =>
    groups.join('/').replace(/&(amp|quot|apos|lt|gt);/g, (_, name: string) => entities[name] ?? ''),
  );
}

export function resolve(folder: string, written: string): Omit<Reference, 'source'> {
  const path = written.trim().replaceAll('\\', '/').replace(projectFolderMacro, '');
  if (/^([a-z]:)?\//i.test(path)) return { path: posix.normalize(path), foreign: true };
  const joined = posix.normalize(folder + path);
  return { path: joined, foreign: joined.startsWith('../') };
}

/** Finds the files that each version of a project file names. Versions differ little, so it remembers what it has seen. */
export function referenceReader(folder: string, profile: Profile): (text: string) => Reference[] {
  const readers = profile.references.map(({ match, kind }) => {
    const known = new Map<string, Reference[]>();
    const read = (found: string): Reference[] => {
      const paths = kind === 'command' ? wordsOf(found) : [found];
      const references = paths.map((written) => ({ ...resolve(folder, written), source: kind === 'source' }));
      known.set(found, references);
      return references;
    };
    return (text: string) => captures(text, match).flatMap((found) => known.get(found) ?? read(found));
  });
  return (text) => readers.flatMap((reader) => reader(text));
}

function wordsOf(command: string): string[] {
  return Array.from(command.matchAll(/"([^"]+)"|([^\s";&|<>,=]+)/g), ([, quoted, plain]) => quoted ?? plain ?? '');
}
