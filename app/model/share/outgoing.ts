import type { Oid } from '../git/oid';

/** `from` is what the server had when the user looked, and is the lease. */
export interface Push {
  name: string;
  from: Oid | null;
  to: Oid;
}

export interface Outgoing extends Push {
  /** `unfetched`: the server has something there that this computer has never seen. */
  kind: 'new' | 'adds' | 'replaces' | 'unfetched';
  /** The commits that the two lead to. */
  before: Oid | null;
  after: Oid;
  adds: number;
  replaces: number;
  /** Commits on the server that are neither here in another form, nor were rewritten here: someone's new work. */
  lost: { oid: Oid; subject: string; author: string }[];
}
