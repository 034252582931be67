import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { BoundedMap } from '../../model/collections/bounded-cache';
import type { Oid } from '../../model/git/oid';
import { finished, type Git } from '../run/git';

/**
 * In a partial clone, `cat-file` fetches each file that it lacks over a connection of its own. `pack-objects` fetches
 * all that it lacks at once, from wherever Git would, so the files that are wanted together are first named to that.
 */
export class Prefetcher {
  private readonly asked = new BoundedMap<Oid, Promise<void>>(200_000);
  private waiting: Oid[] = [];
  private latest: Promise<void> = Promise.resolve();

  private constructor(private readonly git: Git) {}

  /** Null for a clone that has everything. */
  static for(git: Git, objectsFolder: string): Prefetcher | null {
    const packs = join(objectsFolder, 'pack');
    return existsSync(packs) && readdirSync(packs).some((name) => name.endsWith('.promisor'))
      ? new Prefetcher(git)
      : null;
  }

  /** Never fails: `cat-file` then tries for itself, and tells why. */
  fetch(oid: Oid): Promise<void> {
    const known = this.asked.get(oid);
    if (known) return known;
    if (this.waiting.push(oid) === 1)
      this.latest = this.latest.then(() => setImmediate()).then(() => this.fetchWaiting());
    this.asked.set(oid, this.latest);
    return this.latest;
  }

  private async fetchWaiting(): Promise<void> {
    const oids = this.waiting;
    this.waiting = [];
    if (oids.length < 2) return;
    const args = ['pack-objects', '--stdout', '--window=0', '--compression=0', '-q'];
    const child = this.git.spawn(args);
    child.stdin.end(`${oids.join('\n')}\n`);
    // It fetches before it writes, and the pack itself is of no use.
    child.stdout.once('data', () => child.stdout.destroy());
    await finished(child, args, 'any').catch(() => undefined);
  }
}
