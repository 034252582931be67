import { electronDownload, gitDownload, isPackagedApp, type Download } from '../../system/downloads';
import { findElectron } from './start-electron';

/** Neither is wanted where the user names their own. */
function missing({ withElectron }: { withElectron: boolean }): Download[] {
  if (isPackagedApp()) return [];
  const { RESPIN_GIT, ELECTRON_OVERRIDE_DIST_PATH } = process.env;
  const wantsElectron = withElectron && !ELECTRON_OVERRIDE_DIST_PATH && !findElectron();
  return [...(wantsElectron ? [electronDownload()] : []), ...(RESPIN_GIT ? [] : [gitDownload()])];
}

async function fetchAll(downloads: Download[], retry: boolean): Promise<boolean> {
  const { fetchDownload } = await import('./fetch-download');
  return (await Promise.all(downloads.map((download) => fetchDownload(download, retry)))).every(Boolean);
}

/** Fetches Electron and Git. Gives whether both are there. */
export function setUp({ retry }: { retry: boolean }): Promise<boolean> {
  return fetchAll(missing({ withElectron: true }), retry);
}

/** A command, which a script may be waiting for, downloads only what it cannot do without. */
export async function fetchGit(): Promise<void> {
  await fetchAll(missing({ withElectron: false }), false);
}
