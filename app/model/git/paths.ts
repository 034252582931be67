/** The folder of a path with its final slash, or nothing at the top. */
export function folderPart(path: string): string {
  return path.slice(0, path.slice(0, -1).lastIndexOf('/') + 1);
}

export function namePart(path: string): string {
  return path.slice(folderPart(path).length);
}

/** The folders that hold a path, outermost first, each with its final slash. */
export function foldersAbove(path: string): string[] {
  const folder = folderPart(path);
  return folder ? [...foldersAbove(folder), folder] : [];
}

export function isWithin(path: string, place: string): boolean {
  return path === place || path.startsWith(`${place}/`) || !place;
}

/** Where a path within `from` is once that is called `to`. The top folder is "". */
export function relocated(path: string, from: string, to: string): string {
  return [to, path.slice(from ? from.length + 1 : 0)].filter(Boolean).join('/');
}

/** Something a person wrote, or that a build cannot do without. */
export function isSource(path: string): boolean {
  return /\.(c|cc|cpp|cxx|h|hh|hpp|s|asm|inc|ino|rs|py|cs|mbas|ld|lds|gld|lkr|icf|sct|sh|bat|ps1)$/i.test(path);
}

/** What a programmer writes to a chip. */
export function isImage(path: string): boolean {
  return isTextImage(path) || /\.(bin|uf2|dfu)$/i.test(path);
}

/** Images that look like text. A bootloader or a checksum may depend on every byte, so they are never converted. */
export function isTextImage(path: string): boolean {
  return /\.(hex|ihex|ihx|srec|s19|s28|s37|mot|eep)$/i.test(path);
}

/** A file that Git itself reads. */
export function isGitsOwn(path: string): boolean {
  return /(^|\/)\.(git(ignore|attributes|modules)|lfsconfig)$/.test(path);
}
