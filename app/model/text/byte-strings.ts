// Text with one character per byte, in which expressions can search any file without decoding it.

function byteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}

function bytesIn(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export const inUtf8 = (text: string): string => byteString(new TextEncoder().encode(text));

export function inUtf16(text: string, order: 'utf-16le' | 'utf-16be'): string {
  return text.replace(/[^]/g, (unit) => {
    const pair = [unit.charCodeAt(0) & 255, unit.charCodeAt(0) >> 8];
    return String.fromCharCode(...(order === 'utf-16le' ? pair : pair.reverse()));
  });
}

/** Null for bytes that are not that encoding's. A byte-order mark stays. */
export function decoded(bytes: string, encoding: string): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytesIn(bytes));
  } catch (error) {
    if (error instanceof TypeError) return null;
    throw error;
  }
}

export const codePages = [1252, 1250, 1251, 1253, 1254]
  .map((page) => `windows-${page}`)
  .concat('gbk', 'big5', 'shift_jis', 'euc-jp', 'euc-kr');
const tables = new Map<string, Map<string, string>>();

/** Null if the code page lacks one of the characters. */
export function inCodePage(text: string, page: string): string | null {
  const bytes = Array.from(text, (char) => (char < '\x80' ? char : tableOf(page).get(char)));
  return bytes.includes(undefined) ? null : bytes.join('');
}

function tableOf(page: string): Map<string, string> {
  const table = tables.get(page) ?? new Map<string, string>();
  if (table.size) return table;
  const decoder = new TextDecoder(page);
  const add = (...bytes: number[]): void => {
    const char = decoder.decode(Uint8Array.from(bytes));
    if (char.length === 1 && char !== '\ufffd' && !table.has(char)) table.set(char, String.fromCharCode(...bytes));
  };
  for (let lead = 0x80; lead < 256; lead++) {
    add(lead);
    if (!page.startsWith('windows')) for (let trail = 0x40; trail < 255; trail++) add(lead, trail);
  }
  tables.set(page, table);
  return table;
}
