import { utilityProcess } from 'electron';
import { join } from 'node:path';
import { packageRoot } from '../app/launch/package-root';
import type { FromEngine, ToEngine } from './channels';

export interface EngineProcess {
  post(message: ToEngine): void;
  /** Lets the engine clean up and end. Neither listener is called after this. */
  stop(): Promise<void>;
}

/** Ample for an Apply under way. One that is cut off anyway is finished or rolled back by the next start. */
const stopLimitMs = 30_000;

export function startEngine(
  env: NodeJS.ProcessEnv,
  onMessage: (message: FromEngine) => void,
  onDeath: () => void,
): EngineProcess {
  const script = join(packageRoot(), 'dist', 'electron', 'engine.cjs');
  const child = utilityProcess.fork(script, [process.execPath], { serviceName: 'Respin engine', env: { ...env } });
  let state: 'running' | 'stopping' | 'gone' = 'running';

  child.on('message', (message: FromEngine) => {
    if (state === 'running') onMessage(message);
  });
  const gone = new Promise<void>((resolve) => {
    child.once('exit', () => {
      const died = state === 'running';
      state = 'gone';
      resolve();
      if (died) onDeath();
    });
  });

  function post(message: ToEngine): void {
    if (state === 'running') child.postMessage(message);
  }

  return {
    post,
    async stop() {
      if (state !== 'running') return gone;
      post({ kind: 'close' });
      state = 'stopping';
      // Not child.kill(), which sends the SIGTERM that the engine takes as another request to close.
      const cutOff = setTimeout(() => child.pid && process.kill(child.pid, 'SIGKILL'), stopLimitMs);
      await gone;
      clearTimeout(cutOff);
    },
  };
}
