// What Respin fetches on first use, and where it keeps it. Versions and checksums are fixed when Respin is built.
import { basename, dirname, join } from 'node:path';
import gitArchives from '../../node_modules/dugite/script/embedded-git.json' with { type: 'json' };
import electronChecksums from '../../node_modules/electron/checksums.json' with { type: 'json' };
import electron from '../../node_modules/electron/package.json' with { type: 'json' };
import { homeFolder } from './home';
import { packageRoot } from './package-root';

export interface Download {
  name: string;
  /** Null where none is made for this system. */
  archive: { url: string; sha256: string } | null;
  /** Exists only when it is complete. */
  folder: string;
  /** What happens without it. */
  instead: string;
}

const system = `${process.platform}-${process.arch}`;

function downloadsFolder(): string {
  const { RESPIN_HOME, LOCALAPPDATA } = process.env;
  // On Windows the home folder roams with the user's profile, which is no place for hundreds of megabytes.
  const isLocal = process.platform === 'win32' && !RESPIN_HOME && LOCALAPPDATA;
  return join(isLocal ? join(LOCALAPPDATA, 'Respin') : homeFolder(), 'downloads');
}

export function electronDownload(): Download {
  const name = `electron-v${electron.version}-${system}`;
  const checksums: Record<string, string> = electronChecksums;
  const sha256 = checksums[`${name}.zip`];
  const url = `https://github.com/electron/electron/releases/download/v${electron.version}/${name}.zip`;
  return {
    name: 'Electron',
    archive: sha256 ? { url, sha256 } : null,
    folder: join(downloadsFolder(), name),
    instead: 'the window opens in your browser',
  };
}

export function gitDownload(): Download {
  const archives: Record<string, { name: string; url: string; checksum: string }> = gitArchives;
  const archive = archives[system];
  return {
    name: 'Git',
    archive: archive ? { url: archive.url, sha256: archive.checksum } : null,
    folder: join(downloadsFolder(), basename(archive?.name ?? 'git', '.tar.gz')),
    instead: 'Respin uses the Git that you have installed',
  };
}

/** Whether this is the packaged app, which brings its own Electron and Git. */
export function isPackagedApp(): boolean {
  return basename(packageRoot()) === 'app.asar';
}

/** Where Respin's own Git lies, if there is one. */
export function bundledGitFolder(): string {
  return isPackagedApp() ? join(dirname(packageRoot()), 'git') : gitDownload().folder;
}
