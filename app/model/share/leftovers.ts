import { groupBy } from '../collections/groups';
import { listOf, shortRef } from '../text/show';

/** A ref on the server that still leads to a history which this clone has replaced. */
export interface Leftover {
  /** Set where the remote has several push addresses. */
  address?: string;
  name: string;
}

const kinds: [pattern: RegExp, cure: string][] = [
  [/^refs\/heads\//, 'Its owner can catch up and publish. Or bring it across with Graft, or delete it on the server.'],
  [/^refs\/tags\//, 'Publish the rewritten tag, or delete it on the server.'],
  [/^refs\/respin\//, 'A plain “git push” from a mirror sent it. Remove it with “git push --delete”.'],
  [
    /^refs\/(pull|pull-requests|merge-requests|changes|keep-around|pipelines)\//,
    'The server keeps it for a review, and no push can change it. Ask whoever runs the server to delete it and clear its caches.',
  ],
  [/^/, 'Delete it on the server, or ask whoever runs the server to.'],
];

/** A sentence for each kind of leftover, with what to do about it. */
export function describeLeftovers(leftovers: readonly Leftover[]): string[] {
  const byCure = groupBy(leftovers, ({ name }) => kinds.find(([pattern]) => pattern.test(name))?.[1]);
  return Array.from(byCure, ([cure, refs]) => {
    const names = refs.map(({ name, address }) => shortRef(name) + (address ? ` on ${address}` : ''));
    return `${listOf(names, 8)}: ${cure}`;
  });
}
