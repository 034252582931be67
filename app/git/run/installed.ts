import { existsSync } from 'node:fs';
import native, { join, type PlatformPath } from 'node:path';
import { onPath } from '../../system/on-path';

/** The user's own Git. That for Windows can be installed for Git Bash alone, and is then not on PATH. */
export function installedGit(): string | undefined {
  const { ProgramFiles, LOCALAPPDATA } = process.env;
  const places = process.platform === 'win32' ? [ProgramFiles, LOCALAPPDATA && join(LOCALAPPDATA, 'Programs')] : [];
  const usual = places.flatMap((place) => (place ? join(place, 'Git', 'cmd', 'git.exe') : []));
  return onPath('git') ?? usual.find((path) => existsSync(path));
}

/**
 * PATH with the tools of an installed Git, whose `--exec-path` is given. Its credential helpers lie there. On Windows it
 * also brings the gpg, bash and ssh-agent that the bundled one lacks, and prefers them to any others.
 */
export function withToolsOf(execPath: string, path: string, system: PlatformPath = native): string {
  const brought = system.sep === '/' ? [] : ['../../bin', '../../../usr/bin'];
  const folders = [...brought.map((folder) => system.join(execPath, folder)), path, system.normalize(execPath)];
  return folders.filter(Boolean).join(system.delimiter);
}
