/** An expected failure. It says what happened and what to do next, and unless it says otherwise, nothing was changed. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    /** Stable, kebab-case: programs match on it. */
    readonly code: string,
    message: string,
    readonly cure: string,
  ) {
    super(message);
  }

  toJSON(): Problem {
    return { code: this.code, message: this.message, cure: this.cure };
  }
}

/** A refusal as plain data, for the window and for `--json`. */
export interface Problem {
  code: string;
  message: string;
  cure: string;
}

/** For values that the surrounding code has made sure of: a missing one is a bug. */
export function sure<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new Error(`Internal error: no ${what}`);
  return value;
}

/** The code of an error from the operating system, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  if (error instanceof Refusal || !(error instanceof Error) || !('code' in error)) return undefined;
  return typeof error.code === 'string' ? error.code : undefined;
}

const denied = 'Make sure that you may write there and that no other program has it open, then try again.';
const systemCures: Record<string, string> = {
  ENOSPC: 'Free some disk space, then try again.',
  EDQUOT: 'Free some disk space, then try again.',
  EFBIG: 'Use a disk that allows larger files, for the repository and for the temporary folder.',
  EIO: 'Check the disk, or the connection to it, then try again.',
  ENAMETOOLONG: 'Use a shorter path or text, then try again.',
  EROFS: 'Copy the repository to a disk that can be written to.',
  EACCES: denied,
  EPERM: denied,
  EBUSY: 'Close the program that has the file open, then try again.',
};

/** Describes any error for the user. Code `bug` marks those that Respin did not expect. */
export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.toJSON();
  const message = error instanceof Error ? error.message : String(error);
  // Node says the same for a missing program and for a missing working folder.
  if (systemCode(error) === 'ENOENT' && message.startsWith('spawn ')) {
    const cure = 'If the project was renamed, or its drive is gone, open it where it is now. Its draft comes along.';
    return { code: 'no-folder', message: `The project’s folder, or Git, is no longer there (${message}).`, cure };
  }
  const cure = systemCures[systemCode(error) ?? ''];
  if (cure) return { code: 'file-system', message, cure };
  return { code: 'bug', message, cure: 'This is a fault in Respin. Please report it, with what you were doing.' };
}
