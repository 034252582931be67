import type { ChildProcess } from 'node:child_process';
import { homedir } from 'node:os';

interface Entry {
  started: number;
  args: string[];
  ended?: { at: number; how: string };
}

const kept = { commands: 300, args: 30, characters: 400 };
/** In memory only, and without input, output or environment: those hold the user's files and secrets. */
const entries: Entry[] = [];

/** Notes a Git that has just been started, for bug reports. */
export function logCommand(args: string[], child: ChildProcess): void {
  const entry: Entry = { started: Date.now(), args: args.slice(0, kept.args) };
  if (entries.push(entry) > kept.commands) entries.shift();
  child.once('close', (code, signal) => (entry.ended = { at: Date.now(), how: signal ?? `exit ${code}` }));
}

/** Leaves out where a URL can carry a password or a token, and the home folder, which names the user. */
export function forBugReport(text: string): string {
  const home = homedir();
  const cleaned = text
    // An @ after a ? or # may be part of a password or of a token, so neither side of it is safe to show.
    .replace(/(:\/\/).*[?#].*@.*/s, '$1***')
    .replace(/(:\/\/).*@/s, '$1***@')
    .replace(/(:\/\/[^?#]*[?#]).*/s, '$1***');
  return home.length > 1 ? cleaned.replaceAll(home, '~') : cleaned;
}

/** The latest Git commands of this process, oldest first, a line each. */
export function commandLog(): string[] {
  return entries.map(({ started, args, ended }) => {
    const words = args.map(forBugReport).map((word) => (/^[^\s"]+$/.test(word) ? word : JSON.stringify(word)));
    const outcome = ended ? `${ended.how}, ${ended.at - started} ms` : 'running';
    const time = new Date(started).toTimeString().slice(0, 8);
    return `${time} git ${words.join(' ').slice(0, kept.characters)} (${outcome})`;
  });
}
