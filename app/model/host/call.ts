import type { Oid } from '../git/oid';

/** How long work is cancelled, and how it says where it stands. */
export interface CallContext {
  signal?: AbortSignal;
  progress?(progress: Progress): void;
}

export interface Progress {
  doing: string;
  done?: number;
  total?: number;
  /** What a search has found so far. */
  found?: Oid[];
}
