/** False for a path that could lead out of a checkout or into its Git folder, on any system. */
export function isSafePath(path: string): boolean {
  if (path.includes('\0') || path.split('/').includes('')) return false;
  // Windows takes backslashes as separators, ignores trailing dots and spaces, and has short names and streams.
  // macOS ignores some invisible characters.
  const names = path.replace(/[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g, '').split(/[\\/]/);
  return !names.some((name) => /^(\.\.?|(\.git|git~1)[. ]*(:.*)?)$/is.test(name));
}
