import * as z from 'zod';
import { respinFolder } from '../../engine/journal/journal';
import { readReflog } from '../../git/repository/reflog';
import type { Remote } from '../../git/repository/remotes';
import type { Repository } from '../../git/repository/repository';
import { fileNameFor } from '../../git/repository/repository-folder';
import type { Oid } from '../../model/git/oid';
import { isBranch, isTag, type Refs } from '../../model/git/refs';
import { oidSchema, refNameSchema } from '../../model/git/schema';
import { readStored, type StoredFormat, writeStored } from '../../system/stored';
import type { Listing } from './server';

const changeSchema = z.object({ name: refNameSchema, from: oidSchema, to: oidSchema, isOwn: z.boolean() });

/** One of the server's branches going from one commit to another. `isOwn` if this clone pushed that. */
export type ServerChange = z.infer<typeof changeSchema>;

/** What Git does not keep of a server: its tags, and in a bare clone its branches and their past. */
const recordSchema = z.object({
  version: z.literal(1),
  refs: z.array(z.object({ name: refNameSchema, oid: oidSchema, peeled: oidSchema })),
  changes: z.array(changeSchema),
});

const format: StoredFormat<z.infer<typeof recordSchema>> = {
  what: 'record of a server',
  version: 1,
  schema: recordSchema,
  cure: 'Delete that file, then fetch again.',
};

const mostChangesKept = 1000;

const fileOf = (repository: Repository, { name }: Remote): string =>
  respinFolder(repository, 'servers', `${fileNameFor(name)}.json`);

/** A server as this clone last saw it. */
export interface KnownServer {
  remote: Remote;
  branches: Map<string, Oid>;
  tags: Listing;
  /** For each branch, oldest first. */
  changes: ServerChange[];
}

export async function knownServer(repository: Repository, refs: Refs, remote: Remote): Promise<KnownServer> {
  const record = readStored(format, fileOf(repository, remote));
  const server: KnownServer = { remote, branches: new Map(), tags: new Map(), changes: record?.changes ?? [] };
  for (const { name, ...value } of record?.refs ?? []) {
    if (isTag(name)) server.tags.set(name, value);
    else if (!remote.isTracked) server.branches.set(name, value.oid);
  }
  for (const { name: tracking, commit } of refs.all.values()) {
    const name = remote.nameOnServer(tracking);
    if (!name || !commit) continue;
    server.branches.set(name, commit);
    for (const { from, to, message } of await readReflog(repository, tracking))
      if (from) server.changes.push({ name, from, to, isOwn: message === 'update by push' });
  }
  return server;
}

/** The same server, now that it has answered with `listing`. Only the branches that this clone follows are kept. */
export function seenAgain(server: KnownServer, listing: Listing, isOwn = false): KnownServer {
  const { remote } = server;
  const now: KnownServer = { remote, branches: new Map(), tags: new Map(), changes: [...server.changes] };
  for (const [name, value] of listing) {
    if (isTag(name)) now.tags.set(name, value);
    if (!isBranch(name) || (remote.isTracked && !remote.fetchedAs(name))) continue;
    now.branches.set(name, value.oid);
    const from = server.branches.get(name);
    if (from && from !== value.oid) now.changes.push({ name, from, to: value.oid, isOwn });
  }
  return now;
}

export function listingOf({ branches, tags }: KnownServer): Listing {
  return new Map([...Array.from(branches, ([name, oid]) => [name, { oid, peeled: oid }] as const), ...tags]);
}

export function remember(repository: Repository, server: KnownServer): void {
  const distinct = new Map(server.changes.map((change) => [`${change.name} ${change.from} ${change.to}`, change]));
  const record: z.infer<typeof recordSchema> = {
    version: 1,
    refs: Array.from(listingOf(server), ([name, value]) => ({ name, ...value })),
    changes: [...distinct.values()].slice(-mostChangesKept),
  };
  writeStored(fileOf(repository, server.remote), record);
}

/** The server's main branch. */
export function trunkOf({ branches }: KnownServer): string | undefined {
  return ['main', 'master', 'trunk'].map((name) => `refs/heads/${name}`).find((name) => branches.has(name));
}
