/** The specification of Git LFS keeps a pointer under this size. */
export const largestPointer = 1024;

/** The id of the content that a pointer stands for. Null for any other text. */
export function lfsIdIn(text: string): string | null {
  if (text.length > largestPointer) return null;
  return /^version https:\/\/git-lfs\S+\r?\n(?:.*\r?\n)*?oid sha256:([0-9a-f]{64})\r?\n/.exec(text)?.[1] ?? null;
}

export const isLfsPointer = (text: string): boolean => lfsIdIn(text) !== null;
