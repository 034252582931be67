import { isAbsolute, resolve } from 'node:path';

/** Switches meant for Chromium or a debugger, which come before Respin's own arguments. */
const isForChromium = (word: string): boolean => /^(--(?!help$|version$)|-psn_)/.test(word);

/**
 * What the packaged app was started for. A desktop names folders in full, so anything else is for the command line,
 * which tells a command from a folder and opens the window itself.
 */
export function readArguments(args: string[]): { path?: string } | { command: string[] } {
  const start = args.findIndex((word) => !isForChromium(word));
  const own = start < 0 ? [] : args.slice(start);
  const [first, ...rest] = own;
  if (first === undefined) return {};
  return (isAbsolute(first) || first === '.') && rest.every(isForChromium)
    ? { path: resolve(first) }
    : { command: own };
}
