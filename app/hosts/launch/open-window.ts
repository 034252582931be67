import { spawn } from 'node:child_process';
import type { Launch } from '../../model/host/launch';
import { windowsProgram } from '../../system/windows-program';
import { setUp } from './first-use';
import { type ElectronOutcome, findElectron, startElectron } from './start-electron';

function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (process.platform === 'win32' || process.platform === 'darwin') return !SSH_CONNECTION;
  return Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, [string, ...string[]]>> = {
    win32: [windowsProgram('rundll32'), 'url.dll,FileProtocolHandler'],
    darwin: ['open'],
  };
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address above yourself.'))
    .unref();
}

async function tryElectron(launch: Launch): Promise<ElectronOutcome> {
  if (!hasDisplay()) return { kind: 'unavailable', reason: 'There is no display' };
  if (!findElectron() && !process.env.ELECTRON_OVERRIDE_DIST_PATH) await setUp({ retry: false });
  const executable = findElectron();
  return executable ? startElectron(executable, launch) : { kind: 'unavailable', reason: 'Electron is not installed' };
}

/** Opens the window, in Electron where that works and else in a browser. Gives the exit code once it has closed. */
export async function openWindow(launch: Launch): Promise<number> {
  const outcome = await tryElectron(launch);
  if (outcome.kind === 'ended') return outcome.code;

  // Loaded late: with Electron, this process needs no engine of its own.
  const { serve } = await import('../server/serve');
  const { url, finished } = await serve(launch);
  console.error(`${outcome.reason}, so Respin runs in your browser at this address. Ctrl+C stops it.`);
  console.log(url);
  if (hasDisplay() && process.stdout.isTTY) openBrowser(url);
  return finished;
}
