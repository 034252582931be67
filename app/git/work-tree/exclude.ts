import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeDurably } from '../../system/stored';
import { fromRaw, toRaw } from '../../system/text/raw';

const fileIn = (commonDir: string): string => join(commonDir, 'info', 'exclude');

/** What this clone alone ignores. */
export function readExclude(commonDir: string): string {
  return existsSync(fileIn(commonDir)) ? toRaw(readFileSync(fileIn(commonDir))) : '';
}

/** Takes some lines out and adds others, leaving the user's own as they are. It can run twice. */
export function changeExclude(commonDir: string, from: string | null, to: string | null): void {
  const present = readExclude(commonDir);
  let text = from ? present.replace(from, '') : present;
  if (to && !text.includes(to)) text = text.replace(/[^\n]$/, '$&\n') + to;
  if (text === present) return;
  mkdirSync(dirname(fileIn(commonDir)), { recursive: true });
  writeDurably(fileIn(commonDir), fromRaw(text));
}
