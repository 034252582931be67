import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { systemCode } from '../app/model/refusals/refusal';
import { windowsProgram } from '../app/system/windows-program';

/** ALL RESTRICTED APPLICATION PACKAGES, by its number, since its name is translated. */
const sandbox = '*S-1-15-2-2';

/**
 * On Windows, Chromium's sandboxed processes die at once if they may not read Electron's own folder. Program Files lets
 * them, but the installer, the portable program and the download all use the user's profile, which need not.
 * Must run before Electron is ready.
 */
export function letSandboxReadProgram(): void {
  if (process.platform !== 'win32') return;
  const folder = dirname(process.execPath);
  // It names the folder, because a copy gets the permissions of its new place.
  const note = join(folder, 'sandbox-access.txt');
  try {
    if (existsSync(note) && readFileSync(note, 'utf8') === folder) return;
    // Fails in a folder that is not the user's to change.
    writeFileSync(note, '');
    const grant = [folder, '/grant', `${sandbox}:(OI)(CI)(RX)`];
    if (spawnSync(windowsProgram('icacls'), grant, { windowsHide: true }).status === 0) writeFileSync(note, folder);
  } catch (error) {
    if (!systemCode(error)) throw error;
  }
}
