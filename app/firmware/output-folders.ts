import { folderPart, namePart } from '../model/git/paths';
import { matcher } from '../model/git/patterns';
import { endingOf, isArchive, isWritten, outputKindOf, stemsOf } from './file-names';
import type { FileIndex, KnownFile } from './files';
import type { Removal } from './profiles';
import { stays, unsure, type Verdict } from './verdict';

/** What only a build system writes. */
const buildNotes =
  /(^|\/)((subdir|objects?|sources|makedep)\.mk|makefile\.init|ccsObjs\.opt|[^/]*_linkInfo\.xml|\.ninja_\w+)$/i;
const alsoBuilt = /(^|\/)(makefile(\.\w+)?|[^/]*\.(mk|log|ninja|gsi)|memoryfile\.xml)$/i;
/** Endings that hold what a person measured or drew, whatever the rest of the name. */
const data = /\.(csv|png|jpe?g|svg|wav|cfg|ini)$/i;
/** Keys, a debugger's scripts, and what CMake is given. */
const supplied = /\.(pem|key|gdb|jlink)$|(^|\/)toolchain[^/]*\.cmake$/i;
const scriptOrDocument = /\.(sh|bat|ps1|py|md|pdf|docx?|xlsx?)$/i;
const versioned = /(^|[^a-z])(v|ver|rev)[ ._-]?\d|\d\.\d|\d{6}|\d{4}-\d\d/i;
const setAside = /^(releases|shipped|old|archive|backups?|(v|ver|rev)?[ _-]?\d[^/]*)\//i;
const configurationOutput = /(^|\/)(production|debug|release|exe)\/[^/]+$/i;
const linkerNotes = ['.map', '.elf.map', '.m51', '.lss', '.list', '.lnp'];
const programs = ['.elf', '.axf', '.out', '.cof', '.abs', '.x'];

/** Gives a verdict only for a file that must not simply go with its folder. */
export type Doubt = (path: string) => Verdict | undefined;

/** A folder's name is no evidence. This looks at what the folder holds, and then at each file in it. */
export function doubtsIn(
  index: FileIndex,
  folder: string,
  files: readonly KnownFile[],
  { built, named, sourcesToo }: Pick<Removal, 'built' | 'named' | 'sourcesToo'>,
): Doubt {
  const isNamed = matcher(named, true);
  const paths = files.map(({ path }) => path);
  const isProof = (path: string): boolean => (isNamed(namePart(path)) && !isWritten(path)) || showsBuild(index, path);
  if (built && !paths.some(isProof)) {
    return (path) =>
      outputKindOf(path)
        ? unsure('where a build would put it, but nothing there shows that one did')
        : stays('named like an output folder, but nothing shows that a build wrote there');
  }
  const builtStems = new Set(paths.flatMap((path) => (outputKindOf(path) ? stemsOf(path) : [])));
  const linked = new Set(paths.flatMap((path) => (outputKindOf(path) === 'program' ? stemsOf(path).slice(0, 1) : [])));

  const subfolderOf = (path: string): string => path.slice(folder.length).split('/', 1).join();
  const builtSubfolders = new Set(
    paths
      .filter((path) => outputKindOf(path) ?? (alsoBuilt.test(path) || /cmake/i.test(path.slice(folder.length))))
      .map(subfolderOf),
  );
  const isAccompanied = (path: string): boolean => index.hasNamesake(path, ['.d', '.o.d']);
  const compiled = paths.filter((path) => outputKindOf(path) === 'object' && index.sourceOf(path));
  const leavesLists = compiled.length > 0 && compiled.every(isAccompanied);

  /** A build leaves its image with the linker's files of the same name. A person gives a copy another. */
  function isRelease(path: string, isOwn: boolean): boolean {
    const kind = outputKindOf(path);
    if (isArchive(path)) return !isOwn;
    if ((kind !== 'image' && kind !== 'program') || index.hasNamesake(path, linkerNotes)) return false;
    if (versioned.test(path.slice(folder.length))) return !(isOwn && index.hasNamesake(path, programs));
    // An image with its boot loader, say, is `fw.with_bootloader.hex` beside `fw.elf`.
    return kind === 'image' && !isOwn && !stemsOf(path).some((stem) => linked.has(stem));
  }

  /** The compiler left a dependency list with every object that it made. Those of an SDK have no source here either. */
  function isStrayObject(path: string): boolean {
    if (!leavesLists || endingOf(path) !== 'o' || index.sourceOf(path) || isAccompanied(path)) return false;
    return index
      .directlyIn(folderPart(path))
      .every((other) => endingOf(other.path) !== 'd' || index.sourceOf(other.path));
  }

  function linksBeside(path: string): boolean {
    return index.directlyIn(folderPart(path)).some((other) => outputKindOf(other.path) === 'program');
  }

  function isUsual(path: string): boolean {
    const kind = outputKindOf(path);
    const isOnlyProgram = linked.size === 1 && endingOf(path) !== 'exe';
    if (kind === 'program') return isOnlyProgram || index.hasNamesake(path, [...linkerNotes, '.hex', '.bin']);
    if (kind ?? (buildNotes.test(path) || alsoBuilt.test(path))) return true;
    return !data.test(path) && stemsOf(path).some((stem) => builtStems.has(stem));
  }

  return (path) => {
    const within = path.slice(folder.length);
    const isOwn = isNamed(namePart(path));
    const isApart = folderPart(within) && !builtSubfolders.has(subfolderOf(path));
    if (built && sourcesToo && isApart && !isOwn && (scriptOrDocument.test(path) || supplied.test(path)))
      return unsure('in an output folder, but in a part of it where nothing was built');
    // Below its top, CMake and its like write files of every kind.
    if (sourcesToo && (!built || (folderPart(within) && !setAside.test(within)))) return undefined;
    if (isRelease(path, isOwn)) return stays('looks like a release: the build does not name its own files so');
    if (isOwn || (built && isCompiledAssembly(index, path))) return undefined;
    if (isWritten(path) || supplied.test(path)) return unsure('in an output folder, but someone may have written it');
    if (!sourcesToo && isStrayObject(path)) return unsure("an object file with no source here: perhaps a vendor's");
    // Where a build links a program, it is more likely to read a library than to write one.
    const isMadeHere =
      (configurationOutput.test(path) && !linksBeside(path)) || index.hasNamesake(path, [...linkerNotes, '.o']);
    if (!sourcesToo && outputKindOf(path) === 'library' && !isMadeHere) {
      return unsure('a library that the build may not make again');
    }
    const isExpected = sourcesToo ? !data.test(path) : !built || isUsual(path);
    return isExpected ? undefined : unsure('in an output folder, but not what a build usually writes');
  };
}

function showsBuild(index: FileIndex, path: string): boolean {
  const kind = outputKindOf(path);
  if (kind === 'object' || kind === 'dependencies' || kind === 'listing') return index.sourceOf(path) !== undefined;
  return endingOf(path) === 'map' ? index.hasNamesake(path, programs) : buildNotes.test(path);
}

/** Some compilers go from C to assembly, and leave that with its listing. */
function isCompiledAssembly(index: FileIndex, path: string): boolean {
  const isFromC = endingOf(index.sourceOf(path)?.path ?? '') === 'c';
  return endingOf(path) === 'asm' && isFromC && index.hasNamesake(path, ['.lst']);
}
