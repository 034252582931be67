let appExecutable: string | undefined;

/** For the window's engine, which on macOS runs as a helper inside the app, and not as the app itself. */
export function setAppExecutable(path: string | undefined): void {
  appExecutable = path;
}

/** The Node or Electron that other programs should start Respin with. */
export function ownExecutable(): string {
  return appExecutable ?? process.execPath;
}
