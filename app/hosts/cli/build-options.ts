import { InvalidArgumentError, type Command } from 'commander';
import { repeated } from './repeated';

export interface BuildOptions {
  exec?: string[];
  jobs?: number;
  timeout?: number;
  rebuild?: boolean;
}

function collectCommand(command: string, earlier?: string[]): string[] {
  if (!command.trim()) throw new InvalidArgumentError('The command is empty.');
  return repeated(command, earlier);
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

/** The flags of a command that can build each commit. */
export function addBuildOptions(command: Command): Command {
  return command
    .option('-x, --exec <command>', 'run this on every commit, in scratch checkouts; a failure exits 1', collectCommand)
    .option('-j, --jobs <n>', 'how many commits to build at once', upTo(64))
    .option('--timeout <seconds>', 'stop a commit’s build after this long', upTo(86_400))
    .option('--rebuild', 'also build what has passed before');
}
