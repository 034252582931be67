/** The encodings that a user can choose, with what each is for. In all but UTF-16, CR and LF are single bytes. */
export const encodingNames = {
  'UTF-8': 'Unicode',
  'Windows-1252': 'Western European',
  'Windows-1250': 'Central European',
  'Windows-1251': 'Cyrillic',
  'Windows-1253': 'Greek',
  'Windows-1254': 'Turkish',
  CP437: 'DOS',
  GBK: 'Simplified Chinese',
  Big5: 'Traditional Chinese',
  'Shift-JIS': 'Japanese',
  'EUC-JP': 'Japanese',
  'EUC-KR': 'Korean',
  'UTF-16LE': 'Unicode',
  'UTF-16BE': 'Unicode',
} as const;

export type Encoding = keyof typeof encodingNames;

export function isEncoding(name: unknown): name is Encoding {
  return typeof name === 'string' && Object.hasOwn(encodingNames, name);
}

export function isUtf16(encoding: Encoding | null): boolean {
  return encoding === 'UTF-16LE' || encoding === 'UTF-16BE';
}
