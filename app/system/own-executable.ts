import { isPackagedApp } from './downloads';
import { packageRoot } from './package-root';

/** Names the Node that started Electron. */
export const nodeVariable = 'RESPIN_NODE';

let appExecutable: string | undefined;

/** For the window's engine, which on macOS runs as a helper inside the app, and not as the app itself. */
export function setAppExecutable(path: string | undefined): void {
  appExecutable = path;
}

/** What other programs should start Respin with. Node where there is one: a downloaded Electron goes with the next update. */
export function ownExecutable(): { path: string; isElectron: boolean } {
  const node = !isPackagedApp() && process.versions.electron && process.env[nodeVariable];
  if (node) return { path: node, isElectron: false };
  return { path: appExecutable ?? process.execPath, isElectron: Boolean(process.versions.electron) };
}

/** Whether Respin runs from a folder that will go: that of the portable program, of npx, or of an app that macOS has not let settle. */
export function isPassing(root = packageRoot(), env = process.env): boolean {
  if (root.endsWith('app.asar') && env.PORTABLE_EXECUTABLE_FILE) return true;
  return /[\\/](_npx|AppTranslocation)[\\/]|^\/Volumes\/Respin[^/]*\/Respin\.app\//.test(root);
}
