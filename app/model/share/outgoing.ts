import type { Oid } from '../git/oid';
import { isTag } from '../git/refs';
import { count, listOf, shortRef, show } from '../text/show';

/** `from` is what the server had when the user looked, and is the lease. */
export interface Push {
  name: string;
  /** Its name on the server. By default the same. */
  target?: string | undefined;
  /** Those of the remote's push addresses that it is for. By default all. */
  addresses?: string[] | undefined;
  from: Oid | null;
  to: Oid;
}

/** Who replaced a history on the server. `unsure` where only the likeness of the commits shows that anyone did. */
export type ReplacedBy = 'others' | 'you' | 'unsure';

export interface Outgoing extends Push {
  target: string;
  /** `unfetched`: the server has something there that this computer has never seen. */
  kind: 'new' | 'adds' | 'replaces' | 'unfetched';
  /** The commits that the two lead to. */
  before: Oid | null;
  after: Oid;
  adds: number;
  replaces: number;
  /** Commits on the server that would go, and that this clone did not rewrite: someone's work. */
  lost: { oid: Oid; subject: string; author: string }[];
  /** Set where it would put back a history that the server had, and no longer has. */
  restores: ReplacedBy | null;
  /** The files in which its commits add again what a rewrite has removed or replaced. */
  bringsBack?: string[];
  /** Whether it is sent unless the user says otherwise. */
  ticked: boolean;
}

/** The same ref has a row for each value that the push addresses have. */
export const keyOf = ({ name, from }: Push): string => `${name} ${from}`;

export const canSend = ({ kind, restores }: Outgoing): boolean => kind !== 'unfetched' && restores !== 'others';

export function describeOutgoing(row: Outgoing): string {
  const { name, target, addresses } = row;
  const place = [target !== name && `As ${shortRef(target)}`, addresses && `On ${listOf(addresses)}`];
  return [...place.flatMap((text) => (text ? `${text}.` : [])), effectOf(row)].join(' ');
}

function effectOf({ kind, name, adds, replaces, lost, restores, bringsBack, ticked }: Outgoing): string {
  if (restores === 'others') return 'Would put back a history that the server has replaced. Catch up first.';
  if (restores === 'you') return 'Would take the server back to before something that you published.';
  if (kind === 'unfetched')
    return isTag(name)
      ? 'The server has another tag of this name, which is not on this computer.'
      : 'It has commits that you have not seen. Fetch first.';
  const work = listOf(lost.map(({ subject, author }) => `“${subject}” by ${author}`));
  if (lost.length) return `Would remove work that was not rewritten here: ${work}.`;
  if (restores) return 'It is built on commits that the server has in another form. Catch up first.';
  if (bringsBack)
    return `Would bring back what was cleaned away, in ${listOf(bringsBack.map(show), 4)}. Clean up again first.`;
  if (kind === 'new') return 'The server does not have it yet.';
  if (kind === 'adds') return `${count(adds, 'new commit')}.`;
  if (isTag(name))
    return ticked ? 'The tag moves to your version.' : 'Would replace a tag that was not rewritten here.';
  return `${count(replaces, 'commit')} there ${replaces === 1 ? 'gives' : 'give'} way to your ${adds}.`;
}
