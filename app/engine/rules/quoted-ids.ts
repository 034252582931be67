import { groupBy } from '../../model/collections/groups';
import type { Oid } from '../../model/git/oid';

const shortest = 7;
const quotedId = /\b[0-9a-f]{7,64}\b/g;

/** Finds the commits that messages mention by id, whole or shortened. */
export class QuotedIds {
  private readonly byStart: Map<string, Oid[]>;

  constructor(commits: Iterable<Oid>) {
    this.byStart = groupBy(commits, (oid) => oid.slice(0, shortest));
  }

  in(message: string): Oid[] {
    return (message.match(quotedId) ?? []).flatMap((word) => this.find(word) ?? []);
  }

  /** Each new id is as long as the one it replaces. */
  update(message: string, newId: (old: Oid) => Oid | null | undefined): string {
    return message.replace(quotedId, (word) => {
      const old = this.find(word);
      return (old && newId(old)?.slice(0, word.length)) ?? word;
    });
  }

  private find(word: string): Oid | undefined {
    const matches = this.byStart.get(word.slice(0, shortest))?.filter((oid) => oid.startsWith(word));
    return matches?.length === 1 ? matches[0] : undefined;
  }
}
