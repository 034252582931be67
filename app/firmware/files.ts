import { addTo } from '../model/collections/groups';
import { folderPart, foldersAbove, namePart } from '../model/git/paths';
import { endingOf, isCompilable, stemsOf } from './file-names';

/** A file of a folder, a tree or a whole history, as far as its verdict needs to know it. */
export interface KnownFile {
  path: string;
  /** Each content that it ever had. Only project files are read whole. */
  contents(): Promise<Buffer[]>;
  /** The first `startBytes` of each. */
  starts(): Promise<Buffer[]>;
  /** In a history, the positions of the first and last commits that have it. */
  first?: number;
  last?: number;
}

export const startBytes = 512;

/** Files by name, forgiving letter case as the Windows tools that wrote the project files do. */
export class FileIndex {
  private readonly byLowerCase = new Map<string, string[]>();
  private readonly byFolder = new Map<string, KnownFile[]>();
  private readonly byParent = new Map<string, KnownFile[]>();
  private readonly byEnding = new Map<string, KnownFile[]>();
  private readonly sourcesByStem = new Map<string, KnownFile[]>();

  constructor(readonly files: readonly KnownFile[]) {
    const above = new Map<string, string[]>();
    for (const file of files) {
      const { path } = file;
      const parent = folderPart(path);
      const folders = above.get(parent) ?? ['', ...foldersAbove(path)];
      above.set(parent, folders);
      this.note(path);
      for (const folder of folders) {
        if (!this.byFolder.has(folder)) this.note(folder);
        addTo(this.byFolder, folder, file);
      }
      addTo(this.byParent, parent, file);
      addTo(this.byEnding, endingOf(path), file);
      if (!isCompilable(path)) continue;
      const name = namePart(path).toLowerCase();
      addTo(this.sourcesByStem, name.slice(0, name.lastIndexOf('.')), file);
    }
  }

  /** How a file, or a folder with its final slash, is really spelled. */
  spellings(path: string): string[] {
    return this.byLowerCase.get(path.toLowerCase()) ?? [];
  }

  under(folder: string): readonly KnownFile[] {
    return this.byFolder.get(folder) ?? [];
  }

  directlyIn(folder: string): readonly KnownFile[] {
    return this.byParent.get(folder) ?? [];
  }

  /** The files that a pattern for a name could match. */
  candidatesFor(pattern: string): readonly KnownFile[] {
    return /\.\w+$/.test(pattern) ? (this.byEnding.get(endingOf(pattern)) ?? []) : this.files;
  }

  /** The source that a compiler would have named this file after: the one beside it, or else any. */
  sourceOf(path: string): KnownFile | undefined {
    const sources = stemsOf(path)
      .flatMap((stem) => this.sourcesByStem.get(stem) ?? [])
      .filter((source) => source.path !== path)
      // Assembly of the same name as a C file was made from it.
      .sort((a, b) => Number(endingOf(a.path) === 'asm') - Number(endingOf(b.path) === 'asm'));
    const folder = folderPart(path);
    return sources.find((source) => folderPart(source.path) === folder) ?? sources[0];
  }

  /** Whether a file beside this one has its name, and one of these endings. */
  hasNamesake(path: string, endings: readonly string[]): boolean {
    const stem = path.replace(/\.[^./]*$/, '');
    return endings.some((ending) => this.spellings(stem + ending).some((other) => other !== path));
  }

  private note(path: string): void {
    addTo(this.byLowerCase, path.toLowerCase(), path);
  }
}
