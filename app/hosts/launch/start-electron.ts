import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { abandonedCode, stopSignals } from '../../model/host/ending';
import { launchVariable, windowOpenLine } from '../../model/host/handshake';
import type { Launch } from '../../model/host/launch';
import { electronDownload, isPackagedApp } from '../../system/downloads';
import { nodeVariable } from '../../system/own-executable';
import { packageRoot } from '../../system/package-root';
import { askToClose } from '../../system/process-tree';

export type ElectronOutcome = { kind: 'ended'; code: number } | { kind: 'unavailable'; reason: string };

/** Generous, since a virus scanner may read all of Electron before it first starts. */
const startLimitMs = 90_000;
/** How Chromium begins its own log lines, as in `[412:1221/050732.1:ERROR:bus.cc(399)] `. */
const chromiumPrefix = /^\[[\d:/.]+:(\w+):[^\]]*\]\s*/;

const executables: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'electron.exe',
  darwin: 'Electron.app/Contents/MacOS/Electron',
};

/** Electron's executable, if it is there. Loading the `electron` package to ask would start a download. */
export function findElectron(): string | null {
  if (process.versions.electron) return process.execPath;
  const named = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const folders = named
    ? [named]
    : [join(packageRoot(), 'node_modules', 'electron', 'dist'), electronDownload().folder];
  return folders.map((folder) => join(folder, executables[process.platform] ?? 'electron')).find(existsSync) ?? null;
}

function likeliestCause(log: string[]): string | undefined {
  // Chromium complains of a missing D-Bus on many systems where it runs well.
  const lines = log.filter((entry) => entry.trim() && !/bus\.cc|dbus/i.test(entry));
  const line = lines.find((entry) => chromiumPrefix.exec(entry)?.[1] === 'FATAL') ?? lines[0];
  return line?.replace(chromiumPrefix, '').trim().replace(/\.$/, '');
}

/** Runs an Electron of its own for this launch, so that a tool waits for its own window whatever else is open. */
export function startElectron(executable: string, launch: Launch): Promise<ElectronOutcome> {
  const child = spawn(executable, isPackagedApp() ? [] : [packageRoot()], {
    // Editors built on Electron set ELECTRON_RUN_AS_NODE for what they start, and it would turn ours into plain Node.
    env: {
      ...process.env,
      ELECTRON_RUN_AS_NODE: undefined,
      [nodeVariable]: process.versions.electron ? undefined : process.execPath,
      [launchVariable]: JSON.stringify(launch),
    },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const log: string[] = [];
  let opened = false;
  let interrupted = false;

  const tooSlow = setTimeout(() => {
    log.unshift(`no window after ${startLimitMs / 1000} seconds`);
    child.kill('SIGKILL');
  }, startLimitMs);
  createInterface(child.stdout).on('line', (line) => {
    if (line !== windowOpenLine) return;
    opened = true;
    clearTimeout(tooSlow);
  });
  createInterface(child.stderr).on('line', (line) => {
    if (!opened) log.push(line);
    else if (!chromiumPrefix.test(line)) console.error(line);
  });
  child.on('error', (error) => log.unshift(error.message));

  function interrupt(): void {
    if (!interrupted) askToClose(child);
    interrupted = true;
  }
  for (const signal of stopSignals) process.on(signal, interrupt);

  // A program that a hook left running can hold these pipes open long after Electron has gone.
  child.on('exit', () => setTimeout(() => [child.stdout, child.stderr].forEach((pipe) => pipe.destroy()), 500).unref());

  return new Promise((resolve) => {
    child.on('close', (code, signal) => {
      clearTimeout(tooSlow);
      for (const name of stopSignals) process.off(name, interrupt);
      if (interrupted) return resolve({ kind: 'ended', code: abandonedCode(launch) });
      if (opened && code === null) console.error(`Respin's window was ended by ${signal}.`);
      if (opened) return resolve({ kind: 'ended', code: code ?? 1 });
      const cause = likeliestCause(log) ?? `it ended with ${signal ?? `code ${code}`}`;
      resolve({ kind: 'unavailable', reason: `Electron could not start (${cause})` });
    });
  });
}
