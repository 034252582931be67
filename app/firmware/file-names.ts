import { isImage, isSource, namePart } from '../model/git/paths';

/** In lower case, without the dot. Empty if there is none. */
export function endingOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') ? path.slice(dot + 1).toLowerCase() : '';
}

/** The name in lower case, less one ending after another: `adc.c.o` gives `adc.c`, then `adc`. */
export function stemsOf(path: string): string[] {
  const parts = namePart(path)
    .toLowerCase()
    .replace(/\$.*(?=\.class$)/, '')
    .split('.');
  return parts.length === 1 ? parts : parts.slice(1).map((_, n) => parts.slice(0, -1 - n).join('.'));
}

export function isCompilable(path: string): boolean {
  return /\.(c|cc|cpp|cxx|s|sx|asm|a51|s51|ino|rs|bas|mbas|pas|mpas|vhdl?|java)$/i.test(path);
}

/** What only a person puts in a folder. */
export function isWritten(path: string): boolean {
  const document = /\.(md|pdf|docx?|xlsx?|odt|sch|brd|kicad_\w+|cmd|ioc|mc3|java|js|rb|pl)$/i;
  return isSource(path) || isCompilable(path) || document.test(path) || /(^|\/)(readme|licen[cs]e)[^/]*$/i.test(path);
}

export function isArchive(path: string): boolean {
  return /\.(zip|7z|rar|tar|t?gz|xz|bz2)$/i.test(path);
}

/** What builds write, by the endings that it usually has. */
const endings = {
  object: 'o obj p1 rel ro ol r51 r90 r43 class',
  dependencies: 'd dep p u',
  listing: 'lst lss list lis dis disasm rst rlf lbl',
  map: 'map m51 xrf sym cmf',
  program: 'elf axf out cof abs x omf d90 exe',
  library: 'a lib lpp',
  notes: 'su cyclo crf i ii pre pp lnp iex sdb hxl mum cdb lk args opt rsp sub tmp xcl cout pbi pbd pbw browse sim',
};
export type OutputKind = keyof typeof endings | 'image';

const words: Record<OutputKind, string> = {
  object: 'an object file',
  dependencies: 'a dependency list',
  listing: 'a listing',
  map: 'a list of symbols',
  program: 'a linked program',
  library: 'a library',
  notes: "a compiler's working file",
  image: 'a firmware image',
};

const kinds = new Map<string, OutputKind>(
  (['object', 'dependencies', 'listing', 'map', 'program', 'library', 'notes'] as const).flatMap((kind) =>
    endings[kind].split(' ').map((ending) => [ending, kind] as const),
  ),
);

/** What the name suggests. That alone is never a reason to remove a file. */
export function outputKindOf(path: string): OutputKind | undefined {
  return isImage(path) || /\.(rom|gbl|s3|a43)$/i.test(path) ? 'image' : kinds.get(endingOf(path));
}

/** "an object file built from adc.c" */
export function describeOutput(kind: OutputKind, source?: string): string {
  const isPerSource = ['object', 'dependencies', 'listing', 'notes'].includes(kind);
  if (!source || !isPerSource) return words[kind];
  return `${words[kind]} ${kind === 'object' ? 'built from' : 'made from'} ${namePart(source)}`;
}
