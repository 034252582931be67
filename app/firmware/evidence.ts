import { groupBy } from '../model/collections/groups';
import { folderPart, namePart } from '../model/git/paths';
import { outputKindOfVersions } from './contents';
import { describeOutput, endingOf, isCompilable, type OutputKind, outputKindOf, stemsOf } from './file-names';
import type { FileIndex, KnownFile } from './files';
import { doubtsIn } from './output-folders';
import { unsure, type Verdict } from './verdict';

/** Files are far larger than what is kept of them, so only so many are read at a time. */
const readAtOnce = 64;
const compilerOutput = 'compiler output, known by its contents';

/** Endings that mean nothing else beside a source of the same name. */
const telling = new Set(['lst', 'lss', 'su', 'cyclo', 'crf', 'p1', 'pre']);
/** Some compilers write these, and others read them. */
const mayBeInput = new Set(['xcl', 'opt']);
const objects = ['.o', '.obj', '.rel', '.p1'];
const maps = ['.map', '.m51', '.lnp'];

/** Verdicts that need no profile, on files that have none yet: by what they hold, and by what lies beside them. */
export async function judgeByEvidence(index: FileIndex, files: readonly KnownFile[]): Promise<Map<string, Verdict>> {
  const suspects = files.filter(({ path }) => isWorthReading(index, path));
  const kinds = new Map<string, OutputKind | undefined>();
  for (let done = 0; done < suspects.length; done += readAtOnce) {
    const batch = suspects.slice(done, done + readAtOnce);
    await Promise.all(batch.map(async (file) => kinds.set(file.path, await outputKindOfVersions(file))));
  }

  const verdicts = new Map<string, Verdict>();
  for (const [folder, inside] of groupBy(files, ({ path }) => folderPart(path))) {
    const built = inside.filter(({ path }) => kinds.get(path) === 'object' && index.sourceOf(path));
    const isBuiltIn =
      inside.some(({ path }) => ['dependencies', 'map'].includes(kinds.get(path) ?? '')) && built.length > 0;
    const isOutput = isBuiltIn && folder !== '' && !index.directlyIn(folder).some(({ path }) => isOwnSource(path));
    const doubt = isOutput ? doubtsIn(index, folder, inside, { built: true, named: [], sourcesToo: false }) : null;
    const linked = inside.filter(({ path }) => ['object', 'program', 'map'].includes(kinds.get(path) ?? ''));
    const builtStems = new Set(isOutput ? linked.flatMap(({ path }) => stemsOf(path)) : []);
    const isNamedByBuild = (path: string): boolean =>
      index.sourceOf(path) !== undefined || stemsOf(path).some((stem) => builtStems.has(stem));
    for (const file of inside) {
      const verdict =
        byContent(index, file, kinds.get(file.path), isBuiltIn) ??
        byCompany(index, file, built) ??
        (doubt && inOutputFolder(file.path, doubt(file.path), isNamedByBuild(file.path)));
      if (verdict) verdicts.set(file.path, verdict);
    }
  }
  return verdicts;

  function isOwnSource(path: string): boolean {
    return isCompilable(path) && kinds.get(path) !== 'notes';
  }
}

function isWorthReading(index: FileIndex, path: string): boolean {
  const ending = endingOf(path);
  if (!ending || ending === 'mem') return index.hasNamesake(path, maps);
  if (ending === 'asm') return index.hasNamesake(path, ['.c']);
  if (ending === 'rst') return index.hasNamesake(path, objects);
  const kind = outputKindOf(path);
  return kind !== undefined && kind !== 'image' && kind !== 'library';
}

const goes = (reason: string): Verdict => ({ fate: 'goes', why: compilerOutput, reason });
const isBeside = (source: KnownFile, { path }: KnownFile): boolean => folderPart(source.path) === folderPart(path);

function byContent(
  index: FileIndex,
  file: KnownFile,
  kind: OutputKind | undefined,
  isBuiltIn: boolean,
): Verdict | undefined {
  const { path, last = 0 } = file;
  if (!kind) return undefined;
  const source = index.sourceOf(path);
  // COFF and OMF begin alike, linked or not.
  if (kind === 'program' || (kind === 'object' && outputKindOf(path) !== 'object')) {
    const hasObject = index.hasNamesake(path, objects);
    const hasMap = index.hasNamesake(path, maps);
    if ((hasMap && (isBuiltIn || hasObject || !endingOf(path))) || (hasObject && isBuiltIn)) {
      return goes("a linked program, beside the linker's own files");
    }
    return source && isBeside(source, file) ? unsure('a linked program, beside a source of its name') : undefined;
  }
  if (kind === 'dependencies') return goes(describeOutput(kind, source?.path));
  if (kind !== 'object') {
    const isFromHere = isBuiltIn || (source && isBeside(source, file));
    return isFromHere ? goes(describeOutput(kind, source?.path)) : undefined;
  }
  if (!source) {
    return index.hasNamesake(path, ['.d', '.o.d', '.lst'])
      ? goes('an object file, beside the notes of the compiler that made it')
      : unsure("an object file with no source here: perhaps a vendor's");
  }
  const reason = describeOutput(kind, source.path);
  // Someone may have taken the source away on purpose, and left its object to be linked.
  const isStale = isBuiltIn && !isBeside(source, file);
  if (last > (source.last ?? 0) && !isStale) return unsure('an object file that outlived its source');
  return isBuiltIn || isBeside(source, file) || isAmongObjects(index, file)
    ? goes(reason)
    : { ...unsure('an object file, far from a source of its name'), reason: `perhaps built from ${source.path}` };
}

/** One name in common can be chance. Three in one folder, and for most of its objects, are not. */
function isAmongObjects(index: FileIndex, { path }: KnownFile): boolean {
  const all = index.directlyIn(folderPart(path)).filter((other) => outputKindOf(other.path) === 'object');
  const withSource = all.filter((other) => index.sourceOf(other.path)).length;
  return withSource >= 3 && withSource * 2 > all.length;
}

/** What a compiler wrote together with an object file, or beside the source. */
function byCompany(index: FileIndex, file: KnownFile, built: readonly KnownFile[]): Verdict | undefined {
  const kind = outputKindOf(file.path);
  if (kind !== 'listing' && kind !== 'notes' && kind !== 'map' && !telling.has(endingOf(file.path))) return undefined;
  const source = index.sourceOf(file.path);
  if (!kind || !source || ['rst', 'i', 'list'].includes(endingOf(file.path))) return undefined;
  if (mayBeInput.has(endingOf(file.path))) return undefined;
  const isCertain = telling.has(endingOf(file.path)) && isBeside(source, file);
  const hasObject = built.some(({ path }) => index.sourceOf(path) === source);
  return isCertain || hasObject ? goes(describeOutput(kind, source.path)) : undefined;
}

/** In a folder of compiler output and no sources. A makefile there may well be the one that was written by hand. */
function inOutputFolder(path: string, doubt: Verdict | undefined, isNamedByBuild: boolean): Verdict | undefined {
  const kind = outputKindOf(path);
  if (doubt || !kind) return namePart(path).startsWith('.') ? undefined : doubt;
  if (mayBeInput.has(endingOf(path)) || (!isNamedByBuild && kind !== 'image' && kind !== 'program'))
    return unsure('in a folder of compiler output, but only its ending says that it is some');
  return goes(`${describeOutput(kind)}, in a folder of compiler output`);
}
