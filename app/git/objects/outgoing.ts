import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Oid } from '../../model/git/oid';
import type { Git } from '../run/git';
import { discardPack } from './install-pack';

/** The objects that a repository borrows from another are not watched, so an old pack is never trusted. */
const freshForMs = 10_000;

interface Ahead {
  key: string;
  cancel: AbortController;
  made: Promise<{ packs: string[]; at: number; reliedOn: string[] } | null>;
}

/** Packs the scratch objects that `tips` reach and `known` do not. */
export class Outgoing {
  private ahead: Ahead | undefined;

  constructor(
    private readonly scratchGit: () => Promise<Git>,
    private readonly scratchFolder: string,
    private readonly repositoryObjects: string,
  ) {}

  /** Gives each pack's path, less its ending. With nothing new there is none. */
  async pack(tips: Oid[], known: Oid[]): Promise<string[]> {
    const made = this.ahead?.key === keyOf(tips, known) && (await this.ahead.made);
    // A pack leaves out what the repository has, reachable or not, and a `git gc` since then can have pruned that.
    if (made && performance.now() - made.at < freshForMs && made.reliedOn.every(existsSync)) {
      this.ahead = undefined;
      return made.packs;
    }
    await this.abandon();
    return this.run(tips, known);
  }

  /** A failure is not heard: `pack` then tries for itself, and tells why. */
  packAhead(tips: Oid[], known: Oid[]): void {
    const cancel = new AbortController();
    const made = this.abandon()
      .then(async () => {
        const reliedOn = objectFiles(this.repositoryObjects);
        return { packs: await this.run(tips, known, cancel.signal), at: performance.now(), reliedOn };
      })
      .catch(() => null);
    this.ahead = { key: keyOf(tips, known), cancel, made };
  }

  async abandon(): Promise<void> {
    const { ahead } = this;
    this.ahead = undefined;
    ahead?.cancel.abort();
    (await ahead?.made)?.packs.forEach(discardPack);
  }

  private async run(tips: Oid[], known: Oid[], signal?: AbortSignal): Promise<string[]> {
    const prefix = join(this.scratchFolder, signal ? 'ahead' : 'outgoing');
    const args = [
      'pack-objects',
      '--revs',
      '--local',
      // A partial clone need not fetch a file just to carry it along.
      '--missing=allow-promisor',
      '--non-empty',
      '--window=0',
      '--compression=1',
      '-q',
      prefix,
    ];
    const input = [...tips, ...known.map((oid) => `^${oid}`), ''].join('\n');
    const git = await this.scratchGit();
    const ids = await git.lines(args, { input, signal, config: { 'pack.writeReverseIndex': 'false' } });
    return ids.map((id) => `${prefix}-${id}`);
  }
}

function keyOf(tips: Oid[], known: Oid[]): string {
  return [new Set([...tips, ...known]), new Set(known)].map((oids) => [...oids].sort().join()).join(' ');
}

/** The loose objects and the packs. */
function objectFiles(objects: string): string[] {
  const folders = readdirSync(objects).filter((name) => /^([0-9a-f]{2}|pack)$/.test(name));
  return folders.flatMap((folder) => readdirSync(join(objects, folder)).map((name) => join(objects, folder, name)));
}
