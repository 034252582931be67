import { createHash, randomInt } from 'node:crypto';
import { mkdirSync, readdirSync, statSync, utimes, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Repository } from '../../git/repository/repository';
import { Refusal, systemCode } from '../../model/refusals/refusal';
import { removeFile } from '../../system/remove';
import { isRunning } from '../../system/scratch';
import { claimName, respinFolder } from './journal';

// A process id means nothing on another computer, or between Windows and WSL, which share a host name.
const computer = createHash('sha256').update(`${process.platform} ${hostname()}`).digest('hex').slice(0, 8);
const heartbeatMs = 5000;
/** After a restart a dead claim's process id may be another program's, so a claim must also be kept fresh. */
const staleMs = 120_000;
const attempts = 3;

const ownClaims = new Set<string>();

/** Whether this process is changing a repository right now. */
export function isChanging(): boolean {
  return ownClaims.size > 0;
}

/**
 * Runs work that changes the repository, with no other Respin doing the same. Each contender leaves a claim and then
 * looks for others, so that clearing away a dead one's claim cannot let two through.
 */
export async function withLock<T>(repository: Repository, work: () => Promise<T>): Promise<T> {
  const folder = respinFolder(repository);
  const name = `claim-${computer}-${process.pid}-${randomInt(2 ** 40)}`;
  const own = join(folder, name);
  mkdirSync(folder, { recursive: true });
  ownClaims.add(name);
  const heartbeat = setInterval(() => utimes(own, new Date(), new Date(), () => undefined), heartbeatMs);
  try {
    for (let attempt = 1; ; attempt++) {
      writeFileSync(own, '');
      const rival = findRival(folder, name);
      if (!rival) return await work();
      if (attempt === attempts) {
        const cure = `Wait for it to finish, then try again. If none is running, delete ${rival}.`;
        throw new Refusal('busy', 'Another Respin is changing this repository right now.', cure);
      }
      // Two that came at the same moment have seen each other.
      removeFile(own);
      await sleep(randomInt(10, 80));
    }
  } finally {
    clearInterval(heartbeat);
    ownClaims.delete(name);
    await tidyUp(() => removeFile(own));
  }
}

/** A change that was made must not pass for a refusal because of a leftover. The next operation clears that away. */
export async function tidyUp(remove: () => void): Promise<void> {
  for (let attempt = 0; attempt < attempts; attempt++) {
    try {
      return remove();
    } catch (error) {
      if (!systemCode(error)) throw error;
      await sleep(100);
    }
  }
}

function findRival(folder: string, own: string): string | null {
  for (const name of readdirSync(folder)) {
    const [, place, pid] = claimName.exec(name) ?? [];
    if (!pid || name === own) continue;
    const file = join(folder, name);
    const isFresh = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < staleMs;
    const mayLive = place !== computer || (Number(pid) !== process.pid && isRunning(Number(pid)));
    if (ownClaims.has(name) || (isFresh && mayLive)) return file;
    removeFile(file);
  }
  return null;
}
