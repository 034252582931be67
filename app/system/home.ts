import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where Respin keeps settings and drafts: outside every repository, since editing a plan must not write to one. */
export function homeFolder(): string {
  const { RESPIN_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (RESPIN_HOME) return RESPIN_HOME;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Respin');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Respin');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'respin');
}
