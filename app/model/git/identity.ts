export interface Identity {
  name: string;
  email: string;
  /** Seconds since 1970. */
  time: number;
  zone: string;
}

/** Reads an author, committer or tagger line. Old tools wrote odd ones, so it never fails. */
export function parseIdentity(line: string): Identity {
  const open = line.indexOf('<');
  const close = line.indexOf('>', open);
  if (open < 0 || close < 0) return { name: line, email: '', time: 0, zone: '+0000' };
  const [time, zone = '+0000'] = line
    .slice(line.lastIndexOf('>') + 1)
    .trim()
    .split(' ');
  return { name: line.slice(0, open).trim(), email: line.slice(open + 1, close), time: Number(time) || 0, zone };
}

/** A moment as Git writes it in those lines: "1505390400 +0200". */
export function gitTime(date: Date): string {
  const offset = -date.getTimezoneOffset();
  const zone = Math.floor(Math.abs(offset) / 60) * 100 + (Math.abs(offset) % 60);
  return `${Math.floor(date.getTime() / 1000)} ${offset < 0 ? '-' : '+'}${String(zone).padStart(4, '0')}`;
}
