import { Refusal } from '../../model/refusals/refusal';

const knownCauses: [pattern: RegExp, code: string, cure: string][] = [
  [
    /dubious ownership/,
    'foreign-owner',
    'If you trust this folder, run the "git config" command above, then open it again.',
  ],
  [
    /\.lock': File exists/,
    'locked',
    'Close other Git programs and try again. If none is running, delete that .lock file: a crash left it behind.',
  ],
  [
    /promisor remote/,
    'not-fetched',
    'This is a partial clone, and what it lacks could not be fetched. Trust it if you have not, and check the network.',
  ],
  [
    /No space left on device|Out of diskspace|Disk quota exceeded/,
    'file-system',
    'Free some disk space, then try again.',
  ],
  [/Filename too long|File name too long/, 'file-system', 'Move the project to a folder with a shorter path.'],
  [
    /cannot use bare repository/,
    'bare-forbidden',
    'Your Git settings forbid that. To allow it: git config --global safe.bareRepository all',
  ],
  [/Read-only file system/, 'file-system', 'Copy the repository to a disk that can be written to.'],
  // How Git on Windows reports a file that its holder shares with nobody.
  [
    /open\(".*"\): Permission denied/,
    'file-system',
    'Close the program that has the file open, or check that you may read it.',
  ],
  [/Permission denied|insufficient permission/, 'file-system', 'Check that you may write there.'],
  // Git does not say why.
  [
    /unable to write|couldn't write|failed to write/i,
    'file-system',
    'Free some disk space, or check that you may write there.',
  ],
  [
    /bad object|bad tree|missing object|unable to read|could not read|missing (blob|tree|commit)|is corrupt/i,
    'missing-object',
    'Run "git fsck" to see what is damaged, and fetch it again or restore it from another copy.',
  ],
  [
    /unknown repository extension|Expected git repo version/,
    'unknown-format',
    'The repository needs a newer Git. Install one, or set RESPIN_GIT to its path.',
  ],
];

/** Turns what Git printed into a refusal, with the cure where the cause is a known one. */
export function gitFailure(args: string[], stderr: string): Refusal {
  const said = stderr.trim().replace(/^(fatal|error): /gm, '');
  const command = args.find((arg) => !arg.startsWith('-'));
  const [, code = 'git-failed', cure = 'Correct what Git reports, then try again.'] =
    knownCauses.find(([pattern]) => pattern.test(stderr)) ?? [];
  return new Refusal(code, `Git (${command}) reports: ${said}`, cure);
}
