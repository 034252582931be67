/** The bytes that an Intel HEX or Motorola S-record file holds, one character each, in the order of its records. */
function imageBytes(text: string): string {
  const records = text.matchAll(
    /^:[\da-f]{6}00((?:[\da-f]{2})*)[\da-f]{2}\s*?$|^S([1-3])((?:[\da-f]{2})+)[\da-f]{2}\s*?$/gim,
  );
  const digits = Array.from(records, ([, intel, type, rest = '']) => intel ?? rest.slice(4 + 2 * Number(type)));
  return digits.join('').replace(/../g, (byte) => String.fromCharCode(parseInt(byte, 16)));
}

/** An image's bytes as a program reads them: as they lie, and as a PIC stores them in its wider words. */
export function imageReadings(text: string): string[] {
  const bytes = imageBytes(text);
  return [bytes, bytes.replace(/([^])[^]/g, '$1'), bytes.replace(/([^]{2})[^]{2}/g, '$1')];
}
