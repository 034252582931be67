import { homedir } from 'node:os';
import { join } from 'node:path';
import { Git } from '../../git/run/git';
import { Refusal } from '../../model/refusals/refusal';
import { isPassing, ownExecutable } from '../../system/own-executable';
import { packageRoot } from '../../system/package-root';

export const roles = ['edit-todo', 'mergetool'] as const;
export type Role = (typeof roles)[number];

/** Git hands such a setting to a POSIX shell, on Windows too. */
export function ownCommand(): string {
  const quote = (path: string): string =>
    `'${(process.platform === 'win32' ? path.replaceAll('\\', '/') : path).replaceAll("'", `'\\''`)}'`;
  const executable = ownExecutable();
  const words = [executable.path, join(packageRoot(), 'dist', 'respin.cjs')].map(quote);
  return [...(executable.isElectron ? ['ELECTRON_RUN_AS_NODE=1'] : []), ...words].join(' ');
}

export function requireLastingPath(): void {
  if (!isPassing()) return;
  throw new Refusal(
    'not-installed',
    'This Respin runs from a temporary folder, where Git would not find it later.',
    'Install Respin, then choose this again. Nothing was changed.',
  );
}

/** The setting that makes Git choose Respin, which may replace a choice of the user's, and those that are only Respin's. */
function settingsOf(role: Role): { key: string; value: string; own: Record<string, string> } {
  if (role === 'edit-todo') return { key: 'sequence.editor', value: `${ownCommand()} edit-todo`, own: {} };
  const cmd = `${ownCommand()} mergetool -- "$BASE" "$LOCAL" "$REMOTE" "$MERGED"`;
  return {
    key: 'merge.tool',
    value: 'respin',
    own: { 'mergetool.respin.cmd': cmd, 'mergetool.respin.trustExitCode': 'true' },
  };
}

const isRespin = (value: string): boolean => value === 'respin' || /respin\.cjs' edit-todo$/.test(value);

async function globalConfig(...args: string[]): Promise<string> {
  // 1 and 5: there is no such key to read, or to unset.
  return (await Git.at(homedir())).text(['config', '--global', ...args], { expect: [0, 1, 5] });
}

export async function readRegistered(): Promise<Record<Role, boolean>> {
  const is = async (role: Role): Promise<boolean> => isRespin(await globalConfig('--get', settingsOf(role).key));
  return { 'edit-todo': await is('edit-todo'), mergetool: await is('mergetool') };
}

/** Changes the user's global Git settings. What Respin replaces is remembered there, and comes back. */
export async function register(role: Role, wanted: boolean): Promise<void> {
  if (wanted) requireLastingPath();
  const { key, value, own } = settingsOf(role);
  const keptAs = `respin.replaced.${key.replace('.', '-')}`;
  const now = await globalConfig('--get', key);
  for (const [name, setting] of Object.entries(own))
    await globalConfig(...(wanted ? [name, setting] : ['--unset-all', name]));
  if (wanted) {
    if (now && !isRespin(now)) await globalConfig(keptAs, now);
    await globalConfig('--replace-all', key, value);
    return;
  }
  const replaced = await globalConfig('--get', keptAs);
  if (isRespin(now)) await globalConfig(...(replaced ? ['--replace-all', key, replaced] : ['--unset-all', key]));
  await globalConfig('--unset-all', keptAs);
}
