// Windows-1252 from 0x80 to 0x9F; above that it is Latin-1. Node 20's TextDecoder gets this range wrong.
const windows1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

/** Makes a raw string readable, taking bytes that are not UTF-8 as Windows-1252. For display only. */
export function show(raw: string): string {
  return raw.replace(/[\udc80-\udcff]/gu, (stray) => {
    const byte = stray.charCodeAt(0) - 0xdc00;
    return windows1252[byte - 0x80] ?? String.fromCharCode(byte);
  });
}

/** "12,345". `toLocaleString` would first spend tens of milliseconds loading ICU. */
export function grouped(n: number): string {
  return String(n).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',');
}

export function count(n: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(n)} ${n === 1 ? singular : plural}`;
}

/** "a, b and 3 more". */
export function listOf(names: readonly string[], most = 3): string {
  const shown = names.slice(0, most).map(show);
  const last = names.length > most ? `${names.length - most} more` : shown.pop();
  return shown.length ? `${shown.join(', ')} and ${last}` : (last ?? '');
}

export function shortId(oid: string): string {
  return oid.slice(0, 7);
}

export function shortRef(name: string): string {
  return show(name.replace(/^refs\/(heads|tags|remotes)\//, ''));
}

export function fileName(path: string): string {
  return show(path.slice(path.lastIndexOf('/') + 1));
}

/** The first paragraph of a message, on one line, as Git shows it. */
export function subjectOf(message: string): string {
  const [paragraph = ''] = message.trimStart().split(/\n[ \t\r]*\n/, 1);
  return paragraph.trimEnd().replace(/[ \t\r]*\n/g, ' ');
}
