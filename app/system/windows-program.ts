import { join } from 'node:path';

/** One of Windows' own programs. In full, since Windows would look in the working folder first, and that is the repository. */
export function windowsProgram(name: string): string {
  return join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', `${name}.exe`);
}
