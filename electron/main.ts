import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { app, BrowserWindow, Menu } from 'electron';
import { stopSignals } from '../app/model/host/ending';
import { launchVariable, windowOpenLine } from '../app/model/host/handshake';
import { type Launch, launchSchema } from '../app/model/host/launch';
import { isPackagedApp } from '../app/system/downloads';
import { packageRoot } from '../app/system/package-root';
import { readArguments } from './arguments';
import { EngineProcess } from './engine-process';
import { handOver } from './hand-over';
import { createPageSession, registerPageScheme } from './page';
import { reloadOnRequest } from './reload';
import { letSandboxReadProgram } from './sandbox-access';
import { Windows } from './windows';

/** Runs as plain Node, and ends before Chromium has started, so that a command needs no display. */
function runCommand(args: string[]): never {
  const { status } = spawnSync(process.execPath, [join(packageRoot(), 'dist', 'respin.cjs'), ...args], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: 'inherit',
  });
  return process.exit(status ?? 2);
}

/** From the respin command or, in the packaged app, from its arguments. */
function takeLaunch(): Launch {
  const json = process.env[launchVariable];
  // Hooks and the user's commands inherit this environment, and may start another Respin.
  delete process.env[launchVariable];
  if (json) return launchSchema.parse(JSON.parse(json));
  const asked = isPackagedApp() ? readArguments(process.argv.slice(1)) : {};
  return 'command' in asked ? runCommand(asked.command) : asked;
}

function fail(error: unknown): void {
  console.error(error instanceof Error ? error.message : error);
  app.exit(2);
}

async function main(): Promise<void> {
  const launch = takeLaunch();
  // The command that started us may be gone, and its pipes with it.
  for (const pipe of [process.stdout, process.stderr]) pipe.on('error', () => undefined);

  const ready = app.whenReady().then(async () => new Windows(await createPageSession(), fail));
  const open = (wanted: Launch, env = process.env, started?: EngineProcess): void =>
    void ready.then((windows) => windows.open(wanted, env, started)).catch(fail);
  if (handOver(launch, open)) {
    console.log(windowOpenLine);
    return app.exit(0);
  }

  // It loads, and reads the repository, while Chromium starts.
  const engine = new EngineProcess(launch, process.env, true);
  letSandboxReadProgram();
  registerPageScheme();
  Menu.setApplicationMenu(null);
  // From the Dock on macOS, possibly before Electron is ready.
  let openedByDock = false;
  app.on('open-file', (event, path) => {
    event.preventDefault();
    openedByDock = true;
    open({ path });
  });

  await ready;
  for (const signal of stopSignals)
    process.on(signal, () => BrowserWindow.getAllWindows().forEach((it) => it.destroy()));
  reloadOnRequest();
  if (openedByDock) await engine.stop();
  else open(launch, process.env, engine);
}

main().catch(fail);
