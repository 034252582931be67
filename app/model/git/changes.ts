import type { Entry } from './oid';

export interface FileChange {
  path: string;
  from: Entry | null;
  to: Entry | null;
}

/** What to put at a path: a file, a folder, or nothing. */
export interface PathEdit {
  path: string;
  entry: Entry | null;
}
