import { addTo } from '../model/collections/groups';
import { foldersAbove } from '../model/git/paths';

/** A file of a folder, a tree or a whole history, as far as the profiles need to know it. */
export interface KnownFile {
  path: string;
  /** Each content that it ever had. Only project files are read. */
  contents(): Promise<Buffer[]>;
  /** In a history, the positions of the first and last commits that have it. */
  first?: number;
  last?: number;
}

/** Files by name, forgiving letter case as the Windows tools that wrote the project files do. */
export class FileIndex {
  private readonly byLowerCase = new Map<string, string[]>();
  private readonly byFolder = new Map<string, KnownFile[]>();

  constructor(readonly files: readonly KnownFile[]) {
    for (const file of files) {
      this.note(file.path);
      for (const folder of ['', ...foldersAbove(file.path)]) {
        if (!this.byFolder.has(folder)) this.note(folder);
        addTo(this.byFolder, folder, file);
      }
    }
  }

  /** How a file, or a folder with its final slash, is really spelled. */
  spellings(path: string): string[] {
    return this.byLowerCase.get(path.toLowerCase()) ?? [];
  }

  under(folder: string): readonly KnownFile[] {
    return this.byFolder.get(folder) ?? [];
  }

  private note(path: string): void {
    addTo(this.byLowerCase, path.toLowerCase(), path);
  }
}
