import { mkdirSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal, systemCode } from '../model/refusals/refusal';
import { removeFolder } from './remove';

/** A temporary folder outside the repository, for what Git must see before Apply. */
export class Scratch {
  readonly path: string;
  private made = 0;

  constructor() {
    try {
      removeAbandoned();
      this.path = mkdtempSync(join(tmpdir(), `respin-scratch-${process.pid}-`));
    } catch (error) {
      const code = systemCode(error);
      if (!code) throw error;
      throw new Refusal(
        'no-temporary-folder',
        `Respin cannot write to the temporary folder, ${tmpdir()} (${code}).`,
        `Make room there, or set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to a folder that you may write to.`,
      );
    }
  }

  /** A path that nothing uses yet. */
  file(purpose: string): string {
    return join(this.path, `${purpose}-${++this.made}`);
  }

  /** A new, empty folder. */
  folder(purpose: string): string {
    const path = this.file(purpose);
    mkdirSync(path);
    return path;
  }

  remove(): void {
    removeQuietly(this.path);
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

function removeAbandoned(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = /^respin-scratch-(\d+)-\w{6}$/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) removeQuietly(join(tmpdir(), name));
  }
}

function removeQuietly(path: string): void {
  try {
    removeFolder(path);
  } catch (error) {
    // Another user's folder, or one that a virus scanner holds: a later start tries again.
    if (!systemCode(error)) throw error;
  }
}
