import { type ChildProcess, fork } from 'node:child_process';
import { join } from 'node:path';
import type { Launch } from '../app/model/host/launch';
import { packageRoot } from '../app/system/package-root';
import type { FromEngine, ToEngine } from './channels';

/** Ample for an Apply under way. One that is cut off anyway is finished or rolled back by the next start. */
const stopLimitMs = 30_000;

/**
 * The engine for one page load. It is Electron run as plain Node: unlike a utility process, that can start before
 * Electron is ready.
 */
export class EngineProcess {
  private readonly child: ChildProcess;
  private readonly gone: Promise<void>;
  private isStopping = false;

  /** `isEarly` says that the page is still loading, so that the engine can read the repository meanwhile. */
  constructor(launch: Launch, env: NodeJS.ProcessEnv, isEarly: boolean) {
    this.child = fork(join(packageRoot(), 'dist', 'electron', 'engine.cjs'), [process.execPath], {
      env: { ...env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      // Windows would end it with this process, even halfway through an Apply. This way it notices, and closes.
      detached: process.platform === 'win32',
      serialization: 'advanced',
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
    });
    this.gone = new Promise((resolve) => this.child.once('exit', () => resolve()).on('error', () => resolve()));
    this.post({ kind: 'open', launch, isEarly });
  }

  /** Neither listener is called after `stop`. */
  listen(onMessage: (message: FromEngine) => void, onDeath: () => void): void {
    this.child.on('message', (message: FromEngine) => this.isStopping || onMessage(message));
    void this.gone.then(() => this.isStopping || onDeath());
  }

  post(message: ToEngine): void {
    // A message is lost only to an engine that has died, and that is reported.
    if (!this.isStopping) this.child.send(message, () => undefined);
  }

  /** Lets the engine clean up and end. */
  async stop(): Promise<void> {
    this.post({ kind: 'close' });
    this.isStopping = true;
    // The engine takes any gentler signal as another request to close.
    const cutOff = setTimeout(() => this.child.kill('SIGKILL'), stopLimitMs);
    await this.gone;
    clearTimeout(cutOff);
  }
}
