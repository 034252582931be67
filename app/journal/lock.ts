import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isRunning } from '../objects/scratch';
import { Refusal } from '../refusal';
import type { Repository } from '../repository/repository';
import { respinFolder } from './journal';

let claims = 0;

/**
 * Runs work that changes the repository, with no other Respin doing the same. Each contender leaves a claim and then
 * looks for others, so that clearing away a dead one's claim cannot let two through.
 */
export async function withLock<T>(repository: Repository, work: () => Promise<T>): Promise<T> {
  const folder = respinFolder(repository);
  const own = `claim-${process.pid}-${++claims}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, own), '');
  try {
    for (const name of readdirSync(folder)) {
      const pid = name === own ? undefined : /^claim-(\d+)-\d+$/.exec(name)?.[1];
      if (!pid) continue;
      if (isRunning(Number(pid))) {
        const cure = `Wait for it to finish, then try again. If none is running, delete ${join(folder, name)}.`;
        throw new Refusal('busy', 'Another Respin is changing this repository right now.', cure);
      }
      rmSync(join(folder, name), { force: true });
    }
    return await work();
  } finally {
    rmSync(join(folder, own), { force: true });
  }
}
